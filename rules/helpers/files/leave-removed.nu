# Nushell cannot stay in a removed folder. Go to one where nothing can be created either.
def --env leave-removed [] {
    try { "." | path exists } catch { let kept = {OLDPWD: $env.OLDPWD?, removed: [$env.PWD]}; cd --physical /dev/fd; load-env $kept }
    null
}
