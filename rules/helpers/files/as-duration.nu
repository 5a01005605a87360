# Read a time as sleep does: seconds, or a number with s, m, h or d.
def as-duration []: string -> duration {
    let time = parse --regex '^(?<number>.*?)(?<unit>[smhd]?)$' | first
    ($time.number | into float) * ({m: 1min, h: 1hr, d: 1day} | get --optional $time.unit | default 1sec)
}
