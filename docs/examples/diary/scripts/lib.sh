log() {
  echo "backup: $1"
}
