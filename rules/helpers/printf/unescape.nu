# Expand backslash escapes such as \n and \033, as `echo -e` does.
def unescape []: string -> string {
    str replace --all --regex '(?s)%|\\(0[0-7]{0,3}|x\h{1,2}|u\h{1,4}|U\h{1,8}|c.*|[abtnvfreE\\])' {|code|
        let byte = match ($code | default "%" | split chars) {
            [c ..] => { return "" }
            [u ..$hex] | [U ..$hex] => { return (char --unicode ($hex | str join)) }
            [x ..$hex] => ($hex | str join | into int --radix 16)
            ["0" ..] => (($code | into int --radix 8) mod 256)
            [$name] => ({a: 7, b: 8, t: 9, n: 10, v: 11, f: 12, r: 13, e: 27, E: 27, %: 37, \: 92} | get $name)
        }
        "%" + ($byte | into binary --compact | encode hex)
    }
    | url decode --binary
    | decode utf-8
}
