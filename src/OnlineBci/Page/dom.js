// Text reaches the page only through textContent, so no stream name, label or marker can become markup.

/** @type {WeakMap<Element, string>} */
const drawn = new WeakMap();

/**
 * @template {Element} T
 * @param {string} id
 * @param {new () => T} type
 */
export function find(id, type) {
  const found = document.getElementById(id);
  if (!(found instanceof type)) {
    throw new TypeError(`The page has no ${type.name} #${id}.`);
  }
  return found;
}

/** @param {string} id */
export const byId = id => find(id, HTMLElement);

/**
 * Leaves unchanged text alone, which keeps a selection and spares screen readers a repetition.
 * @param {string} id
 * @param {string} text
 */
export function setText(id, text) {
  const target = byId(id);
  if (target.textContent !== text) {
    target.textContent = text;
  }
}

/**
 * @template {keyof HTMLElementTagNameMap} K
 * @param {K} tag
 * @param {string} className
 * @param {(Node | string)[]} children
 */
export function make(tag, className, ...children) {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

/**
 * @param {string} tag
 * @param {Record<string, string | number>} attributes
 * @param {(Node | string)[]} children
 */
export function svg(tag, attributes, ...children) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  Object.entries(attributes).forEach(([name, value]) => made.setAttribute(name, `${value}`));
  made.append(...children);
  return made;
}

/**
 * Rebuilds a list only when its items change, so that polling does not take the keyboard's focus away.
 * @template T
 * @param {string} id
 * @param {T[]} items
 * @param {(item: T) => Node} draw
 */
export function setList(id, items, draw) {
  const [list, key] = [find(id, Element), JSON.stringify(items)];
  if (drawn.get(list) !== key) {
    drawn.set(list, key);
    list.replaceChildren(...items.map(item => draw(item)));
  }
}

/**
 * @param {string} id
 * @param {[string, string | number | undefined][]} figures
 */
export function setFigures(id, figures) {
  setList(id, figures, ([name, value]) => make("div", "", make("dt", "", name), make("dd", "", `${value ?? "–"}`)));
}

/** @param {string} id */
export const isShown = id => !document.hidden && !byId(id).hidden;
