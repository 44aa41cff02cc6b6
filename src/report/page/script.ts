// These functions are copied into the page as text, so none may use anything from outside itself.

/** Shows an SVG title at once, and under a finger too. */
export function addTooltips(): void {
  const tooltip = document.body.appendChild(document.createElement("div"));
  tooltip.className = "tooltip";
  tooltip.hidden = true;
  for (const type of ["pointermove", "pointerdown"] as const) {
    document.addEventListener(type, ({ target, clientX, clientY }) => {
      if (!(target instanceof Element)) return;
      const title = target instanceof SVGElement && target.querySelector(":scope > title");
      if (title) {
        target.setAttribute("aria-label", title.textContent ?? "");
        target.setAttribute("data-tip", "");
        title.remove();
      }
      tooltip.hidden = !target.hasAttribute("data-tip");
      if (tooltip.hidden) return;
      tooltip.textContent = target.getAttribute("aria-label");
      const right = document.documentElement.clientWidth - tooltip.offsetWidth - 8;
      const above = clientY - tooltip.offsetHeight - 12;
      tooltip.style.left = `${Math.max(Math.min(clientX + 12, right), 0)}px`;
      tooltip.style.top = `${above > 0 ? above : clientY + 20}px`;
    });
  }
  document.addEventListener("scroll", () => tooltip.toggleAttribute("hidden", true), true);
}

export function addSorting(root: ParentNode = document): void {
  for (const header of root.querySelectorAll<HTMLTableCellElement>("[data-sortable] thead th")) {
    const button = document.createElement("button");
    button.append(...header.childNodes);
    header.append(button);
    button.addEventListener("click", () => {
      const table = header.closest("table") as HTMLTableElement;
      const numeric = header.classList.contains("number");
      const before = header.getAttribute("aria-sort");
      const sign = (before ? before === "ascending" : numeric) ? -1 : 1;
      for (const other of table.querySelectorAll("[aria-sort]")) other.removeAttribute("aria-sort");
      header.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
      const rows = [...table.tBodies[0].rows].sort((...pair) => {
        const [a, b] = pair.map((row) => row.cells[header.cellIndex]);
        if (!numeric) return sign * (a.textContent ?? "").localeCompare(b.textContent ?? "", "en", { numeric: true });
        const [x, y] = [a, b].map((cell) => sign * Number(cell.dataset.value ?? sign * Number.MAX_VALUE));
        return x - y;
      });
      table.tBodies[0].append(...rows);
    });
  }
}

/** Without this, a cell is a link that jumps to its holdings. With it, they come to the reader. */
export function addCellChoice(root: ParentNode = document): void {
  for (const panels of root.querySelectorAll(".cells")) {
    const article = panels.closest("article") as HTMLElement;
    const links = [...article.querySelectorAll('a[href^="#cell-"]')];
    const linked = panels.querySelector(":target") ?? panels.querySelector(".chosen");
    panels.classList.add("scripted");
    article.addEventListener("click", (event) => {
      const link = (event.target as Element).closest('a[href^="#cell-"]');
      if (!link) return;
      const address = link.getAttribute("href");
      for (const panel of panels.children) panel.classList.toggle("chosen", `#${panel.id}` === address);
      for (const other of links) other.classList.toggle("chosen", other.getAttribute("href") === address);
      if (!link.closest("svg")) return;
      event.preventDefault();
      panels.classList.add("following");
    });
    for (const panel of panels.children) panel.classList.toggle("chosen", panel === linked);
    for (const link of links) link.classList.toggle("chosen", link.getAttribute("href") === `#${linked?.id}`);
  }
}

export const SCRIPT: string = [addTooltips, addSorting, addCellChoice].map((add) => `(${add})();`).join("\n");
