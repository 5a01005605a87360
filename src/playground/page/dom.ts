/** Builds elements from text, so that nothing from a script is ever read as markup. */
import { renderProse } from "../../explain/prose.js";

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]>,
  ...children: readonly (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export function byId<Type extends HTMLElement = HTMLElement>(id: string): Type {
  return document.getElementById(id) as Type;
}

/** Data that the build put into the page. */
export function embedded<Data>(id: string): Data {
  return JSON.parse(byId(id).textContent) as Data;
}

export function prose(text: string): HTMLElement {
  const span = element("span", {});
  const add = (node: Node | string): string => {
    span.append(node);
    return "";
  };
  renderProse(text, { plain: add, code: (code) => add(element("code", {}, code)) });
  return span;
}
