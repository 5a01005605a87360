# A user's home folder, or the text ~name if there is no such user.
def home-of [user: string]: nothing -> string {
    open --raw /etc/passwd | lines | split column ":" name password user group comment home shell | where name == $user | get 0?.home | default $"~($user)"
}
