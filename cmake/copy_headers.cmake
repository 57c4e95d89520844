# Copies the headers of the checkout FROM into the folder TO, as an installation has them.
file(REMOVE_RECURSE ${TO}/sharpwave)
file(COPY ${FROM}/kernels ${FROM}/src/ DESTINATION ${TO}/sharpwave FILES_MATCHING PATTERN *.hpp)
file(TOUCH ${TO}/copied)
