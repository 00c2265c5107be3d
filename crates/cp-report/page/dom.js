// Building elements. Names only ever become text nodes, so none can be taken for markup.

/** @typedef {Node | string} Child */

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, string>} attributes
 * @param {Child[]} children
 */
export function element(tag, attributes = {}, children = []) {
  const node = document.createElement(tag);
  Object.entries(attributes).forEach(([name, value]) => node.setAttribute(name, value));
  children.forEach((child) => node.append(child));
  return node;
}

/** @param {Child[]} content @param {() => void} action @param {Record<string, string>} attributes */
export function button(content, action, attributes = {}) {
  const node = element("button", { type: "button", ...attributes }, content);
  node.addEventListener("click", action);
  return node;
}

/**
 * A table without its empty columns. The heading is part of its head, which paper repeats on each page.
 * @param {string[]} titles @param {Child[][]} rows @param {Node} [heading]
 */
export function table(titles, rows, heading) {
  const shown = [...titles.keys()].filter((column) => rows.some((row) => row[column] !== ""));
  const heads = shown.map((column) => element("th", { scope: "col" }, [titles[column]]));
  const lines = rows.map((row) => {
    const cells = shown.map((column) => {
      const cell = element("td", { class: titles[column] }, [row[column]]);
      // A date or an order number must not break at its hyphens.
      cell.classList.toggle("short", cell.textContent.length <= 24);
      return cell;
    });
    return element("tr", {}, cells);
  });
  const head = element("thead", {}, [element("tr", {}, heads)]);
  if (heading) head.prepend(element("tr", {}, [element("td", { colspan: String(shown.length) }, [heading])]));
  return element("table", {}, [head, element("tbody", {}, lines)]);
}

/**
 * What `draw` makes of the first items, with a button for all of them.
 * @template Item
 * @param {Item[]} items @param {number} most @param {(items: Item[]) => Node} draw
 */
export function capped(items, most, draw) {
  const box = element("div", {}, [draw(items.slice(0, most))]);
  if (items.length > most) {
    box.append(button([`Show all ${items.length}`], () => box.replaceChildren(draw(items))));
  }
  return box;
}
