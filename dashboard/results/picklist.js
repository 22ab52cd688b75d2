// A list whose chosen row follows the map's selection and scrolls into sight. Cells are only ever set as text.
export default function ({ data, parentElement, setTriggerValue }) {
  const box = parentElement.querySelector(".picklist");
  box.style.maxHeight = `${data.height}px`;
  const content = JSON.stringify([data.columns, data.rows]);
  if (box.content !== content) {
    box.content = content;
    box.replaceChildren(build(data));
  }
  const rows = [...box.querySelectorAll("tbody tr")];
  rows.forEach((row, index) => {
    row.setAttribute("aria-selected", data.chosen.includes(index));
    row.onclick = () => setTriggerValue("picked", data.rows[index].value);
    row.onkeydown = (event) => event.key === "Enter" && row.onclick();
  });
  const row = rows[data.chosen[0]];
  const hidden = row && (row.offsetTop < box.scrollTop + 30 || row.offsetTop + 30 > box.scrollTop + box.clientHeight);
  if (hidden && box.scrolledTo !== row) box.scrollTop = row.offsetTop - 64;
  box.scrolledTo = row;
}

function build({ label, columns, rows, icons, iconColumn }) {
  const table = document.createElement("table");
  table.setAttribute("aria-label", label);
  const head = table.createTHead().insertRow();
  for (const column of columns) head.append(Object.assign(document.createElement("th"), { textContent: column }));
  const body = table.createTBody();
  for (const { colour, cells, first, mode } of rows) {
    const row = Object.assign(body.insertRow(), { tabIndex: 0, className: first ? "first" : "" });
    row.style.setProperty("--colour", colour);
    for (const cell of cells) row.insertCell().textContent = cell;
    if (mode) row.cells[iconColumn].insertAdjacentHTML("afterbegin", icons[mode]);
  }
  return table;
}
