#!/bin/sh
# Runs an installed Maven 3.8 or later. Without one, downloads a pinned release from Apache's archive.
set -eu

version=3.9.9
sha512=a555254d6b53d267965a3404ecb14e53c3827c09c3b94b5678835887ab404556bfaf78dcfe03ba76fa2508649dca8531c74bca4d5846513522404d48e8c4ac8b
cd "$(dirname "$0")"

if command -v mvn >/dev/null 2>&1 &&
  mvn -B --version 2>/dev/null | grep -Eq 'Apache Maven (3\.([89]|[1-9][0-9])|[4-9])\.'; then
  exec mvn "$@"
fi

home="${MAVEN_USER_HOME:-$HOME/.m2}/wrapper/apache-maven-$version"
if [ ! -x "$home/bin/mvn" ]; then
  url="https://archive.apache.org/dist/maven/maven-3/$version/binaries/apache-maven-$version-bin.tar.gz"
  mkdir -p "$(dirname "$home")"
  work=$(mktemp -d "$home.XXXXXX")
  trap 'rm -rf "$work"' EXIT
  echo "Downloading Maven $version" >&2
  if command -v curl >/dev/null 2>&1; then
    curl -fsSL -o "$work/maven.tar.gz" "$url"
  else
    wget -q -O "$work/maven.tar.gz" "$url"
  fi
  if command -v sha512sum >/dev/null 2>&1; then digest="sha512sum"; else digest="shasum -a 512"; fi
  if [ "$($digest "$work/maven.tar.gz" | cut -d ' ' -f 1)" != "$sha512" ]; then
    echo "The download from $url does not have the expected checksum." >&2
    exit 1
  fi
  tar -xzf "$work/maven.tar.gz" -C "$work"
  mv "$work/apache-maven-$version" "$home"
  rm -rf "$work"
fi
exec "$home/bin/mvn" "$@"
