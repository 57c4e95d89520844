#!/usr/bin/env bash
# Writes the depths that SWASHES gives for the three steady flows of problems/bump.toml.
set -euo pipefail
cd "$(dirname "$0")"
# shellcheck source=scripts/packages.sh
source ../../scripts/packages.sh

python_environment "$deps/swashes" swashes
choice=1
for regime in subcritical transcritical jump; do
  {
    echo "# h on 250 cells, from SWASHES (Delestre et al. 2013): swashes 1 1 1 $choice 250"
    "$deps/swashes/bin/swashes" 1 1 1 "$choice" 250 | awk '!/^#/ && NF > 1 { print $2 }'
  } >"swashes_$regime.txt"
  choice=$((choice + 1))
done
