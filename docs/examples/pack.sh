#!/bin/bash
# Pack the manual, and list who has worked on it.
channel=${1:-beta}
version=$(jq -r .version package.json)

mkdir -p manual
for page in *.md; do
  sed "s/{version}/$version/g" "$page" > "manual/$page"
done
tar cf "manual-$version-$channel.tar" manual

git log --format=%an | grep -v bot | sort -u | head -n 5
