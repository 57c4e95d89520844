#!/usr/bin/env bash
# Writes the depths that SWASHES gives for the three steady flows of problems/bump.toml, and
# the depths and beds of MacDonald's four long channels with Manning's friction.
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

# SWASHES sums the bed's slope at first order, so it is run on a fine grid and then averaged.
choice=2
for regime in subcritical supercritical transcritical jump; do
  {
    echo "# Means over 200 cells, from SWASHES (Delestre et al. 2013): swashes 1 2 1 $choice 40000"
    echo "x,h,b"
    "$deps/swashes/bin/swashes" 1 2 1 "$choice" 40000 | awk '!/^#/ && NF > 1 {
      x += $1; h += $2; b += $4
      if (++n % 200 == 0) { printf "%.1f,%.6f,%.6f\n", x / 200, h / 200, b / 200; x = h = b = 0 }
    }'
  } >"swashes_macdonald_$regime.csv"
  choice=$((choice + 2))
done
