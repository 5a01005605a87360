/** The text and file tools: `--stub auto` leaves them real, and the wording of their errors is not compared. */
export const standardTools: ReadonlySet<string> = new Set(
  `[ awk b2sum base32 base64 basename bash bc bunzip2 bzip2 cat chmod cksum cmp column comm cp csplit cut dash
  date dd diff dirname du echo egrep env expand expr factor false fgrep file find fmt fold gawk getopt grep
  gunzip gzip head hexdump iconv id install join jq ln ls mawk md5sum mkdir mkfifo mktemp mv nawk nl nproc nu
  numfmt od paste patch pr printenv printf pwd readlink realpath rev rm rmdir sed seq sh sha1sum sha256sum
  sha512sum shuf sleep sort split stat tac tail tar tee test timeout touch tr true truncate tsort uname
  unexpand uniq unlink unxz unzip wc which whoami xargs xxd xz yes zcat zip`.split(/\s+/),
);
