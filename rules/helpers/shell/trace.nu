# Show a program with its arguments and run it, as under `set -x`.
def --wrapped trace [...words] {
    run-external ...(
        let command = $words | flatten | into string;
        print --stderr $"+ ($command | str replace --regex '(?s)^(.*\s.*|)$' "'$1'" | str join ' ')";
        $command
    )
}
