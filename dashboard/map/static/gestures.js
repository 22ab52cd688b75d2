// What the planner does on the map, turned into events for Python: see events.py.
window.coroute = window.coroute || {};

(() => {
  const SKETCH = { color: "#0b6b63", weight: 2, dashArray: "5 5", fillOpacity: 0.08, interactive: false };
  const AREAS = { zone: "no_fly_zones", access: "zones", closure: "traffic.closed_areas" }; // by the tool that draws them
  const PARTS = { hub: "hubs", road: "traffic.closed_roads" };
  const position = ({ lat, lng }) => ({ x: lng, y: lat });

  coroute.Gestures = class {
    constructor(view) {
      Object.assign(this, { view, map: view.map, marks: view.marks, controls: view.controls });
      const box = this.map.getContainer();
      box.addEventListener("pointerdown", (event) => this.press(event), true);
      window.addEventListener("pointermove", (event) => this.move(event));
      window.addEventListener("pointerup", (event) => this.release(event));
      window.addEventListener("pointercancel", () => this.use(this.tool));
      box.addEventListener("pointerleave", () => this.controls.hover(null));
      window.addEventListener("keydown", (event) => this.key(event));
      this.map.on("click", (event) => this.click(event));
      this.map.on("dblclick", () => this.tool in AREAS && this.finishZone());
      this.use("pick");
    }

    use(tool) {
      this.sketch?.remove();
      Object.assign(this, { tool, corners: [], sketch: null, held: null });
      this.controls.showTool(tool);
      this.map.dragging[tool === "area" ? "disable" : "enable"]();
      this.map.doubleClickZoom[tool === "pick" ? "enable" : "disable"]();
    }

    /** The event that dragging `target` sends and the thing that it moves, or nothing if it cannot be dragged. */
    grip(target) {
      const { scene } = this.view;
      if (!target || this.tool !== "pick" || !scene.tools.includes("customer")) return null;
      const { kind, thing } = target;
      if (kind === "corner") return { thing, event: { type: "move_corner", table: thing.table, id: thing.id, corner: thing.corner } };
      if (kind === "depot" || kind in PARTS) return { thing, event: { type: `move_${kind}`, id: thing.id } };
      if (kind === "stop" && !thing.customer) {
        const movable = thing.meeting && scene.hand_edits;
        return movable ? { thing, event: { type: "move_stop", route: thing.route, stop: thing.stop } } : null;
      }
      const id = kind === "stop" ? thing.customer : kind === "customer" && thing.id;
      const customer = scene.places.customers.find((each) => each.id === id && (each.end ?? null) === (thing.end ?? null));
      // In a crowd nearly every press lands on someone, and is meant to pan.
      if (!customer || (this.marks.crowded && !scene.selected.customers.includes(id))) return null;
      return { thing: customer, event: customer.end ? { type: "move_end", id, end: customer.end } : { type: "move_customer", id } };
    }

    press(event) {
      if (event.button || !this.view.scene || event.target.closest(".leaflet-control")) return;
      const point = this.map.mouseEventToContainerPoint(event);
      const grip = this.grip(this.marks.find(point));
      this.dragged = false;
      this.held = grip || this.tool === "area" ? { ...grip, point } : null;
      if (grip) this.map.dragging.disable();
    }

    move(event) {
      if (!this.view.scene) return;
      const point = this.map.mouseEventToContainerPoint(event);
      const at = this.map.containerPointToLatLng(point);
      if (this.held) {
        this.dragged ||= point.distanceTo(this.held.point) > 4;
        if (this.dragged) this.drag(at);
      } else if (this.corners.length) {
        this.draw(L.polygon([...this.corners, at], SKETCH));
      } else if (this.tool === "pick") {
        this.hover(event.buttons || event.target.closest?.(".leaflet-control") ? null : point);
      }
    }

    hover(point) {
      const target = point && this.marks.find(point);
      const line = point && this.view.lineUnderPointer;
      this.map.getContainer().dataset.over = this.grip(target) ? "movable" : target ? "thing" : "";
      if (target) this.controls.hover(point, target.thing.label, [...(target.thing.lines || []), ...(target.lines || [])]);
      else this.controls.hover(line ? point : null, line?.label);
    }

    drag(at) {
      this.controls.hover(null);
      if (!this.held.thing) return this.draw(L.rectangle([this.map.containerPointToLatLng(this.held.point), at], SKETCH));
      const { thing } = this.held;
      Object.assign(thing, position(at));
      if ("corner" in thing) this.view.chosenZone().corners[thing.corner] = [at.lng, at.lat];
      this.view.forgetLoaded();
      this.marks.redraw();
    }

    release(event) {
      const { held, tool } = this;
      if (!held) return;
      const point = this.map.mouseEventToContainerPoint(event);
      this.use(this.dragged ? "pick" : tool);
      if (!this.dragged) return;
      if (held.thing) return this.view.send({ ...held.event, ...position(this.map.containerPointToLatLng(point)) });
      const box = L.bounds(held.point, point);
      const inside = this.view.scene.places.customers.filter((customer) => box.contains(this.marks.pixel(customer)));
      this.view.select({ customers: [...new Set(inside.map(({ id }) => id))] });
    }

    click({ latlng, containerPoint, originalEvent }) {
      if (this.dragged || !this.view.scene?.tools.length) return;
      if (this.tool === "pick") return this.pick(this.marks.find(containerPoint), originalEvent.shiftKey);
      if (this.tool in AREAS) return this.addCorner(latlng, containerPoint);
      if (this.tool === "shipment") return this.addEnd(latlng);
      if (this.tool === "area") return;
      this.view.send({ type: `add_${this.tool}`, ...position(latlng) });
      if (this.tool === "depot" || this.tool === "hub") this.use("pick");
    }

    pick(target, adding) {
      const { kind, thing } = target || {};
      const id = kind === "customer" ? thing.id : thing?.customer;
      const before = this.view.scene.selected.customers;
      if (id && adding) this.view.select({ customers: before.includes(id) ? before.filter((c) => c !== id) : [...before, id] });
      else if (id) this.view.select({ customers: [id] });
      else if (kind === "depot") this.view.select({ depot: thing.id });
      else if (kind === "corner") this.view.select({ part: [thing.table, thing.id] });
      else if (kind in PARTS) this.view.select({ part: [PARTS[kind], thing.id] });
      else if (thing?.selects) this.view.select(thing.selects);
      else if (thing) this.view.select({ route: thing.route, stop: thing.stop });
      else this.view.select(this.view.lineUnderPointer?.selects || {});
    }

    addEnd(at) {
      if (this.corners.length) {
        this.view.send({ type: "add_shipment", pickup: position(this.corners[0]), ...position(at) });
        return this.use("shipment");
      }
      this.corners.push(at);
      this.controls.say("Now click the drop-off. Esc ends.");
    }

    addCorner(at, point) {
      const near = (corner) => this.map.latLngToContainerPoint(corner).distanceTo(point) < 10;
      if (this.corners.length > 2 && near(this.corners[0])) return this.finishZone();
      if (!this.corners.some(near)) this.corners.push(at);
      this.draw(L.polygon(this.corners, SKETCH));
    }

    finishZone() {
      if (this.corners.length < 3) return;
      this.view.send({ type: "add_zone", table: AREAS[this.tool], corners: this.corners.map(({ lat, lng }) => [lng, lat]) });
      this.use("pick");
    }

    draw(sketch) {
      this.sketch?.remove();
      this.sketch = sketch.addTo(this.map);
    }

    key(event) {
      if (!this.view.scene?.tools.length) return;
      const key = event.key.toLowerCase();
      if (key === "escape") this.tool === "pick" ? this.view.select({}) : this.use("pick");
      else if (key === "enter" && this.tool in AREAS) this.finishZone();
      else if (key === "delete" || key === "backspace") this.view.send({ type: "delete" });
      else if ((event.ctrlKey || event.metaKey) && (key === "z" || key === "y")) {
        this.view.send({ type: key === "y" || event.shiftKey ? "redo" : "undo" });
      } else return;
      event.preventDefault();
    }
  };
})();
