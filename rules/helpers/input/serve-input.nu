# Start a job that reads a pipe, and answers each request with the lines that have come. Give the job's number.
def serve-input [pipe: string]: nothing -> int {
    job spawn --description $"reader of ($pipe)" {
        mut rest = 0x[]
        try {
            for chunk in (open --raw $pipe | into binary) {
                $rest ++= $chunk
                let end = $rest | bytes index-of --end 0x[0a]
                if $end < 0 { continue }
                $rest | bytes at ..$end | job send (job recv) --tag (job id)
                $rest = $rest | skip ($end + 1)
            }
        }
        loop { $rest | job send (job recv) --tag (job id); $rest = 0x[] }
    }
}
