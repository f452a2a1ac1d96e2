// Each table gets a button that saves what it shows as CSV, made in the browser.
function csvField(cell) {
  const shown = cell.cloneNode(true);
  shown.querySelector("small")?.remove();
  let text = shown.textContent.trim();
  if (/^[-+]?[\d,]*\.?\d+$/.test(text)) return text.replaceAll(",", "");
  if (/^[=+\-@]/.test(text)) text = "'" + text; // or a spreadsheet would run it
  return `"${text.replaceAll('"', '""')}"`;
}

function saveTable(box, number) {
  const rows = [...box.querySelectorAll("tr")].map((row) => [...row.cells].map(csvField).join(","));
  const page = location.pathname.split("/").pop().replace(".html", "") || "index";
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob(["\ufeff", rows.join("\n"), "\n"], { type: "text/csv" }));
  link.download = `${page}-table-${number}.csv`;
  link.click();
}

document.addEventListener("DOMContentLoaded", () => {
  document.querySelectorAll(".demolab-table").forEach((box, index) => {
    const button = document.createElement("button");
    button.className = "table-download";
    button.textContent = "Download as CSV";
    button.addEventListener("click", () => saveTable(box, index + 1));
    box.append(button);
  });
  const hint = new ResizeObserver((changes) => {
    for (const { target } of changes) {
      const wide = target.scrollWidth > target.clientWidth;
      requestAnimationFrame(() => target.classList.toggle("overflows", wide));
    }
  });
  document.querySelectorAll(".table-scroll").forEach((box) => hint.observe(box));
  // Wide formulas and code scroll, so the keyboard must be able to reach them.
  document.querySelectorAll("div.math, article pre").forEach((wide) => (wide.tabIndex = 0));
  // The bibliography is marked as a list, but its entries are not marked as items.
  document.querySelectorAll(".citation-list > *").forEach((entry) => (entry.role = "listitem"));
  // Search fetches each page for its summary, which a browser forbids for files on disk.
  if (location.protocol === "file:") DOCUMENTATION_OPTIONS.SHOW_SEARCH_SUMMARY = false;
});
