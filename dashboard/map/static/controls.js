// What floats over the map: the tool bar, the hint, the legend and the hover card. Names are only ever set as text.
window.coroute = window.coroute || {};

(() => {
  function element(tag, className, parent, text = "") {
    return Object.assign(L.DomUtil.create(tag, className, parent), { textContent: text });
  }

  function control(map, position, className) {
    const box = element("div", `card ${className}`);
    L.DomEvent.disableClickPropagation(box).disableScrollPropagation(box);
    Object.assign(L.control({ position }), { onAdd: () => box }).addTo(map);
    return box;
  }

  const icon = (path) => `<svg viewBox="0 0 20 20" aria-hidden="true"><path d="${path}"/></svg>`;
  const TOOLS = {
    pick: ["Select", "M5 3l10 7-4.5 1 2.5 5-2 1-2.5-5L5 15z", ""],
    customer: ["Customer", "M10 2.5a7.5 7.5 0 100 15 7.5 7.5 0 000-15M10 6.5v7M6.5 10h7", "Click the map to add customers."],
    shipment: ["Shipment", "M5 11l3 3-3 3-3-3zM15 3a2.5 2.5 0 100 5 2.5 2.5 0 000-5M7.5 11.5l5-4", "Click the pickup, then the drop-off."],
    depot: ["Depot", "M2.5 10L10 3l7.5 7M4.5 8.5V17h11V8.5M10 10v4.5M7.75 12.25h4.5", "Click the map to add a depot."],
    hub: ["Hub", "M10 2.5a7.5 7.5 0 100 15 7.5 7.5 0 000-15M7.5 6.5v7M12.5 6.5v7M7.5 10h5", "Click the map to add a hub."],
    area: ["Area", "M3 6V3h3M9 3h2M14 3h3v3M17 9v2M17 14v3h-3M11 17H9M6 17H3v-3M3 11V9", "Drag a box around the customers to change."],
    zone: ["No-fly zone", "M10 2.5a7.5 7.5 0 100 15 7.5 7.5 0 000-15M4.7 4.7l10.6 10.6", "Click each corner, then the first one again."],
    access: ["Access zone", "M4 5l9-2 4 7-4 7-10-3zM7 10h6", "Click each corner, then the first one again."],
    road: ["Close road", "M2.5 6h15v5h-15zM7 6l-3 5M12 6l-3 5M17 6l-3 5M5.5 11v5M14.5 11v5", "Click each block of street to close."],
    closure: ["Close area", "M4 5l9-2 4 7-4 7-10-3zM7.5 7.5l5 5M12.5 7.5l-5 5", "Click each corner, then the first one again."],
  };
  const OVERVIEW = "Dots have their route's colour. Zoom in, or choose a route, to see helpers and walks.";
  const TITLES = {
    pick: "Select", customer: "Add customer", shipment: "Add shipment", depot: "Add depot", hub: "Add hub", area: "Select area",
    zone: "Draw no-fly zone", access: "Draw access zone", road: "Close a road", closure: "Close an area",
  };

  coroute.Controls = class {
    constructor(map, { onTool, onFit }) {
      this.map = map;
      this.bar = control(map, "topleft", "tools");
      this.buttons = {};
      for (const [tool, [label, path]] of Object.entries(TOOLS)) {
        this.buttons[tool] = this.button(this.bar, TITLES[tool], path, () => onTool(tool));
        element("span", "", this.buttons[tool], label);
      }
      this.hint = control(map, "topleft", "hint");
      this.overview = Object.assign(control(map, "topleft", "overview"), { textContent: OVERVIEW, hidden: true });
      this.note = control(map, "topright", "note");
      const zoom = control(map, "bottomright", "zoom");
      this.button(zoom, "Zoom in", "M10 4v12M4 10h12", () => map.zoomIn(1));
      this.button(zoom, "Zoom out", "M4 10h12", () => map.zoomOut(1));
      this.button(zoom, "Show all places", "M3 7V3h4M13 3h4v4M17 13v4h-4M7 17H3v-4M10 9v2", onFit);
      this.legend = element("details", "", control(map, "bottomleft", "legend"));
      this.legend.open = window.innerWidth > 640;
      this.card = element("div", "card hover", map.getContainer());
      this.hover(null);
    }

    button(parent, title, path, onclick) {
      const button = Object.assign(element("button", "", parent), { title, onclick, innerHTML: icon(path) });
      button.setAttribute("aria-label", title);
      return button;
    }

    showTool(tool) {
      for (const [name, button] of Object.entries(this.buttons)) button.setAttribute("aria-pressed", name === tool);
      this.say(TOOLS[tool][2] && `${TOOLS[tool][2]} Esc ends.`);
      this.map.getContainer().dataset.tool = tool;
    }

    say(text) {
      Object.assign(this.hint, { textContent: text, hidden: !text });
    }

    showOverview(shown) {
      this.overview.hidden = !shown;
    }

    show({ tools, note, legend }) {
      this.bar.hidden = !tools.length;
      for (const [name, button] of Object.entries(this.buttons)) button.hidden = !tools.includes(name);
      Object.assign(this.note, { textContent: note, hidden: !note });
      this.legend.replaceChildren();
      this.legend.parentElement.hidden = !legend.length;
      element("summary", "", this.legend, "Legend");
      for (const { key, label, colour, dash } of legend) {
        const row = element("div", "", this.legend);
        const swatch = element("i", key, row);
        swatch.style.color = colour;
        if (key === "line") {
          swatch.innerHTML = '<svg viewBox="0 0 26 8"><path d="M2 4h22"/></svg>';
          swatch.firstChild.style.strokeDasharray = dash;
        }
        element("span", "", row, label);
      }
    }

    hover(point, title, lines = []) {
      this.card.hidden = !point;
      if (!point) return;
      this.card.replaceChildren();
      element("b", "", this.card, title);
      for (const line of lines) element("div", "", this.card, line);
      const size = this.map.getSize();
      const [width, height] = [this.card.offsetWidth, this.card.offsetHeight];
      this.card.style.left = `${Math.max(4, point.x + 16 + width > size.x ? point.x - 16 - width : point.x + 16)}px`;
      this.card.style.top = `${Math.max(4, Math.min(point.y - 12, size.y - height - 4))}px`;
    }
  };
})();
