/** Delta debugging, for the usual case in which few of many suspects matter. */

/**
 * The suspects that `suffice` needs, given that all of them together do. Each round bisects for the last one that
 * matters. Once `isLate`, the answer still suffices but may not be the smallest.
 */
export async function minimise<Suspect>(
  suspects: readonly Suspect[],
  suffice: (chosen: readonly Suspect[]) => Promise<boolean>,
  isLate: () => boolean,
): Promise<Suspect[]> {
  let needed: Suspect[] = [];
  let rest = suspects;
  while (rest.length > 0) {
    let [tooFew, enough] = [0, rest.length];
    while (enough - tooFew > 1) {
      if (isLate()) return [...rest.slice(0, enough), ...needed];
      const middle = (tooFew + enough) >> 1;
      if (await suffice([...rest.slice(0, middle), ...needed])) enough = middle;
      else tooFew = middle;
    }
    needed = [...rest.slice(enough - 1, enough), ...needed];
    rest = rest.slice(0, enough - 1);
    if (await suffice(needed)) break;
  }
  return needed;
}
