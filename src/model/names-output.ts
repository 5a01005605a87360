/** Commands that print only numbers, hashes or the names of git refs, which can hold no blank and no wildcard. */

/** A pattern for a whole command line, in which `?` stands for a word that is known only at run time. */
function anyOf(...commands: readonly RegExp[]): RegExp {
  return new RegExp(`^(${commands.map(({ source }) => source).join("|")})$`);
}

export const PRINTS_ONE_WORD = anyOf(
  /arch|nproc( --all)?|uname( -[msnr])?|hostname( -[a-z])?|tput (cols|lines)|id -[a-z]*[ug][a-z]*/,
  /getconf (_NPROCESSORS_ONLN|LONG_BIT|PAGE_?SIZE)|dpkg --print-architecture|lsb_release -(s[cr]|[cr]s)/,
  /git (merge-base [^-]*|rev-list --count .*|symbolic-ref .*|branch --show-current|write-tree|commit-tree .*)/,
  /git describe( --(tags|always|long|dirty|exact-match|first-parent|abbrev=\d+)| HEAD)*/,
  /git rev-parse( -q| --(abbrev-ref|symbolic-full-name|short(=\d+)?|verify|quiet))* (HEAD[~^]?\d*|@\{u(pstream)?\})/,
  /git rev-parse( -q| --quiet| --short)* --verify( -q| --quiet| --short)* [^-\s]\S*/,
  /git rev-parse --is-(inside-work-tree|inside-git-dir|bare-repository|shallow-repository)/,
);

export const PRINTS_WORD_A_LINE = anyOf(
  /git (remote|tag( -l| --list| --sort=\S+| --(points-at|contains|merged) [^-\s]\S*)*)/,
  /git rev-list( --(all|tags|branches|reverse|no-merges|merges|first-parent|max-(count|parents)=\d+)| -(n ?)?\d+| [\w.^/@~]+)+/,
  /git log( -(n ?)?\d+| --reverse)* --(format=|pretty=(t?format:)?)%[Hh]( -(n ?)?\d+| --reverse| [\w.^/@~]+)*/,
  /git for-each-ref( refs\/\S*| --sort=\S+)* --format=%\(refname(:short)?\)( refs\/\S*| --sort=\S+)*/,
  /docker (ps|images)( -a)? -a?qa?( --no-trunc)?|pgrep( -[fx])? \w\S*|pgrep -P \S+/,
);
