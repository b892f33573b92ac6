/** The element with this id, which the page's own markup must provide. */
export function element<T extends HTMLElement>(id: string, kind: new () => T): T {
  const found = document.getElementById(id);
  if (!(found instanceof kind)) throw new Error(`the page has no ${kind.name} with the id ${id}`);
  return found;
}

/** Text goes in as text, never as markup. */
export function make(tag: keyof HTMLElementTagNameMap, ...children: (string | Node)[]): HTMLElement {
  const made = document.createElement(tag);
  made.append(...children);
  return made;
}

export function setText(id: string, text: string): void {
  element(id, HTMLElement).textContent = text;
}

export function setVisible(id: string, visible: boolean): void {
  element(id, HTMLElement).hidden = !visible;
}
