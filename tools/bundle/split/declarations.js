// Reads the top-level statements of an unminified esbuild bundle, in which no inner name hides a top-level one.
import { parse } from "acorn";

const SYNTAX = { ecmaVersion: "latest" };

const ASSIGNED = {
  AssignmentExpression: "left",
  UpdateExpression: "argument",
  ForInStatement: "left",
  ForOfStatement: "left",
};

/** Adds the variables that a tree mentions to `found.uses`, and those that it changes to `found.assigns`. */
function collectNames(node, found, isTarget = false) {
  if (node.type === "Identifier") {
    found.uses.add(node.name);
    if (isTarget) found.assigns.add(node.name);
    return;
  }
  const passesTarget = isTarget && node.type !== "MemberExpression";
  for (const field in node) {
    const value = node[field];
    const isLabel = (field === "key" || field === "property") && !node.computed;
    if (typeof value !== "object" || isLabel) continue;
    for (const child of Array.isArray(value) ? value : [value])
      if (child?.type) collectNames(child, found, passesTarget || ASSIGNED[node.type] === field);
  }
}

function namesIn(nodes) {
  const found = { uses: new Set(), assigns: new Set() };
  for (const node of nodes) collectNames(node, found);
  return found;
}

/** The methods of `var name = { ... }`, such as a rule's `translate`, that would work as plain functions. */
function methodsOf(node, text) {
  const [first, second] = node.declarations ?? [];
  const properties = !second && first?.init?.type === "ObjectExpression" ? first.init.properties : [];
  return properties.filter(
    ({ method, computed, key, value, start, end }) =>
      method &&
      !computed &&
      key.name &&
      !value.async &&
      !value.generator &&
      !/\b(this|super)[.[,);]/.test(text.slice(start, end)),
  );
}

/** Every rule is listed at the start, but few run. As functions, their methods can be deferred. */
function withMethodsApart(node, text) {
  const methods = methodsOf(node, text);
  if (methods.length === 0) return undefined;
  let [object, functions, from] = ["", "", node.start];
  for (const { key, value, start, end } of methods) {
    const name = `${node.declarations[0].id.name}$${key.name}`;
    object += `${text.slice(from, start)}${key.name}: ${name}`;
    functions += `\nfunction ${name}${text.slice(value.start, end)}`;
    from = end;
  }
  return object + text.slice(from, node.end) + functions;
}

function describe(node, text, file) {
  const apart = withMethodsApart(node, text);
  if (apart) return parse(apart, SYNTAX).body.flatMap((each) => describe(each, apart, file));
  return {
    text: text.slice(node.start, node.end),
    file,
    names: [...namesIn((node.declarations ?? [node]).flatMap(({ id }) => id ?? [])).uses],
    ...namesIn([node]),
    bodyAt: node.type === "FunctionDeclaration" ? node.body.start + 1 - node.start : undefined,
  };
}

/**
 * Each statement with its text, its source file, the `names` that it declares, and the variables that it `uses`
 * and `assigns`. A function also has `bodyAt`, the place in its text just after the opening brace.
 */
export function readStatements(text, files) {
  const headings = [];
  const onComment = (isBlock, comment, start) => {
    if (files.includes(comment.trim())) headings.push({ start, file: comment.trim() });
  };
  return parse(text, { ...SYNTAX, onComment }).body.flatMap((node) =>
    describe(node, text, headings.findLast(({ start }) => start < node.start)?.file ?? ""),
  );
}
