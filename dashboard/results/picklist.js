// A list whose chosen row follows the map's selection and scrolls into sight. Cells are only ever set as text.
const ROWS_AT_ONCE = 400; // thousands would take seconds to lay out, so the rest come with scrolling

export default function ({ data, parentElement, setTriggerValue }) {
  const box = parentElement.querySelector(".picklist");
  box.style.maxHeight = `${data.height}px`;
  const content = JSON.stringify([data.columns, data.rows]);
  if (box.content !== content) {
    box.content = content;
    box.replaceChildren(emptyTable(data));
  }
  const body = box.querySelector("tbody");
  const chosen = new Set(data.chosen);
  const showUpTo = (count) => {
    body.append(...data.rows.slice(body.rows.length, count).map((each) => rowOf(each, data)));
    [...body.rows].forEach((row, index) => {
      row.setAttribute("aria-selected", chosen.has(index));
      row.onclick = () => setTriggerValue("picked", data.rows[index].value);
      row.onkeydown = (event) => event.key === "Enter" && row.onclick();
    });
  };
  showUpTo((data.chosen[0] ?? 0) + ROWS_AT_ONCE);
  box.onscroll = () => {
    const nearEnd = box.scrollTop + 3 * box.clientHeight > box.scrollHeight;
    if (nearEnd && body.rows.length < data.rows.length) showUpTo(body.rows.length + ROWS_AT_ONCE);
  };
  const row = body.rows[data.chosen[0]];
  const hidden = row && (row.offsetTop < box.scrollTop + 30 || row.offsetTop + 30 > box.scrollTop + box.clientHeight);
  if (hidden && box.scrolledTo !== row) box.scrollTop = row.offsetTop - 64;
  box.scrolledTo = row;
}

function emptyTable({ label, columns }) {
  const table = document.createElement("table");
  table.setAttribute("aria-label", label);
  const head = table.createTHead().insertRow();
  for (const column of columns) head.append(Object.assign(document.createElement("th"), { textContent: column }));
  table.createTBody();
  return table;
}

function rowOf({ colour, cells, first, mode }, { icons, iconColumn }) {
  const row = Object.assign(document.createElement("tr"), { tabIndex: 0, className: first ? "first" : "" });
  row.style.setProperty("--colour", colour);
  for (const cell of cells) row.insertCell().textContent = cell;
  if (mode) row.cells[iconColumn].insertAdjacentHTML("afterbegin", icons[mode]);
  return row;
}
