/** The descriptor that a path such as `/dev/stderr` or `/dev/fd/3` stands for. */
export function descriptorOf(path: string | undefined): number | undefined {
  const index = ["/dev/stdin", "/dev/stdout", "/dev/stderr"].indexOf(path ?? "");
  if (index >= 0) return index;
  return /^\/dev\/fd\/\d+$/.test(path ?? "") ? Number(path?.slice(8)) : undefined;
}
