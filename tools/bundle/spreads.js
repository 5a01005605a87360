import { parse } from "acorn";

function findSpreads(node, places) {
  if (node.type === "ObjectExpression" && node.properties[0]?.type === "SpreadElement")
    places.push(node.start + 1);
  for (const value of Object.values(node))
    for (const child of Array.isArray(value) ? value : [value]) if (child?.type) findSpreads(child, places);
  return places;
}

/**
 * Node 20 gives each result of `{ ...old, added }` a hidden class of its own, which slows down all code that reads
 * it. It shares them if the spread is not the first. A minifier would undo this, so it comes last.
 */
export function withSharedShapes(code) {
  const places = findSpreads(parse(code, { ecmaVersion: "latest" }), []).sort((one, other) => one - other);
  return [0, ...places].map((place, index) => code.slice(place, places[index])).join("...null,");
}
