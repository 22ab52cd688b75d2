// Every point on the map, drawn on one canvas: customers, stops, depots, hubs, launches, hand-overs, and the routes' arrows.
window.coroute = window.coroute || {};

(() => {
  const INK = "#1b2a2f";
  const PLAIN = "#51646b";
  const ALERT = "#c62828";
  const HAND_OVER = "#0b6b63";
  const CLOSED = "#b3001b";
  const SWAP = new Path2D("M4 8h15M15 4l4 4-4 4M20 16H5M9 12l-4 4 4 4");
  const HALO = "rgba(255, 196, 0, 0.55)";
  const DIM = 0.2;
  const ARROW_EVERY = 90;
  const MOST_LINKS = 40;
  const CROWD = 250; // customers in view, beyond which marks shrink and stops lose their numbers
  const THRONG = 1200; // and beyond which only the routes in focus show more than a line and dots
  const FATES = { unserved: ["circle", "!", ALERT], declined: ["circle", "×", PLAIN], carrier: ["square", "C", PLAIN] };

  const polygon = (corners) => (pen, x, y, r) => {
    corners.forEach(([dx, dy]) => pen.lineTo(x + dx * r, y + dy * r));
    pen.closePath();
  };
  const SHAPES = {
    circle: (pen, x, y, r) => pen.arc(x, y, r, 0, 2 * Math.PI),
    square: (pen, x, y, r) => pen.roundRect(x - r, y - r, 2 * r, 2 * r, r / 2.5),
    up: polygon([[0, -1.2], [1.1, 0.8], [-1.1, 0.8]]),
    down: polygon([[0, 1.2], [1.1, -0.8], [-1.1, -0.8]]),
    diamond: polygon([[0, -1.35], [1.35, 0], [0, 1.35], [-1.35, 0]]),
    dart: polygon([[0, -1.2], [1, 1.1], [0, 0.45], [-1, 1.1]]),
    house: polygon([[0, -1], [1, 0], [0.7, 0], [0.7, 0.85], [-0.7, 0.85], [-0.7, 0], [-1, 0]]),
  };

  function shape(pen, name, { x, y }, r, fill, edge = "#fff", width = 1.5) {
    pen.beginPath();
    SHAPES[name](pen, x, y, r);
    pen.fillStyle = fill;
    pen.fill();
    if (!width) return;
    Object.assign(pen, { strokeStyle: edge, lineWidth: width });
    pen.stroke();
  }

  function write(pen, text, { x, y }, colour, size = 11) {
    Object.assign(pen, { font: `700 ${size}px Helvetica, Arial, sans-serif`, textAlign: "center", textBaseline: "middle" });
    pen.fillStyle = colour;
    pen.fillText(text, x, y + 0.5);
  }

  coroute.Marks = class {
    constructor(map) {
      this.map = map;
      this.canvas = L.DomUtil.create("canvas", "marks leaflet-zoom-hide", map.createPane("marks"));
      map.getPane("marks").style.zIndex = 450;
      this.pen = this.canvas.getContext("2d");
      this.targets = [];
      map.on("move zoomend resize", () => this.redraw());
    }

    show(scene) {
      this.scene = scene;
      this.draw();
    }

    redraw() {
      this.frame ||= requestAnimationFrame(() => {
        this.frame = null;
        this.draw();
      });
    }

    /** The topmost thing under a pixel, or else the nearest within reach. */
    find(point, reach = 4) {
      const gap = (target) => target.point.distanceTo(point) - target.radius;
      const near = this.targets.filter((target) => gap(target) <= reach);
      return near.findLast((target) => gap(target) <= 0) || near.sort((a, b) => gap(a) - gap(b))[0];
    }

    pixel({ x, y }) {
      return this.map.latLngToContainerPoint([y, x]);
    }

    /** Things that are in view, each with its pixel. */
    inView(things) {
      const { x, y } = this.map.getSize();
      const all = things.map((thing) => [thing, this.pixel(thing)]);
      return all.filter(([, point]) => point.x > -20 && point.y > -20 && point.x < x + 20 && point.y < y + 20);
    }

    mayThrong({ customers }) {
      return customers.length > THRONG;
    }

    isThronged(places) {
      return this.mayThrong(places) && this.inView(places.customers).length > THRONG;
    }

    draw() {
      if (!this.scene) return;
      const [size, ratio] = [this.map.getSize(), window.devicePixelRatio || 1];
      L.DomUtil.setPosition(this.canvas, this.map.containerPointToLayerPoint([0, 0]));
      Object.assign(this.canvas, { width: size.x * ratio, height: size.y * ratio });
      Object.assign(this.canvas.style, { width: `${size.x}px`, height: `${size.y}px` });
      this.pen.scale(ratio, ratio);
      this.pen.lineJoin = this.pen.lineCap = "round";
      this.targets = [];
      const customers = this.inView(this.scene.places.customers);
      this.crowded = customers.length > CROWD;
      this.thronged = customers.length > THRONG;
      this.drawArrows();
      this.drawLinks();
      this.drawHalos(customers);
      this.drawCustomers(customers.filter(([customer]) => !this.scene.plan.left.has(customer.id)));
      this.drawRendezvous();
      this.drawStops();
      this.drawLeft(customers);
      this.drawDepots();
      this.drawHubs();
      this.drawRoads();
      this.drawHandOvers();
      this.drawPauses();
      this.drawCorners();
      this.raiseChosenEnds();
    }

    /** Fade what belongs to a route other than those in focus. */
    fade(...routes) {
      const { focus } = this.scene;
      this.pen.globalAlpha = focus.length && !routes.some((route) => focus.includes(route)) ? DIM : this.scene.stale ? 0.6 : 1;
    }

    drawArrows() {
      const { pen } = this;
      for (const line of this.scene.plan.lines) {
        if (line.mode === "meet" || (this.crowded && !this.scene.focus.includes(line.route))) continue;
        this.fade(line.route);
        const points = line.path.map(([x, y]) => this.pixel({ x, y }));
        let next = ARROW_EVERY / 2;
        for (let i = 1; i < points.length; i++) {
          const [from, to] = [points[i - 1], points[i]];
          const length = from.distanceTo(to);
          for (; next < length && length < 1e5; next += ARROW_EVERY) {
            pen.save();
            pen.translate(from.x + ((to.x - from.x) * next) / length, from.y + ((to.y - from.y) * next) / length);
            pen.rotate(Math.atan2(to.y - from.y, to.x - from.x) + Math.PI / 2);
            shape(pen, "dart", { x: 0, y: 0 }, line.mode === "door" ? 5.5 : 4.2, line.colour, "#fff", 1);
            pen.restore();
          }
          next = Math.max(0, next - length);
        }
      }
    }

    /** Joins the two ends of a selected shipment, and of those in no route while they are few. */
    drawLinks() {
      const { pen } = this;
      const { places, plan, selected } = this.scene;
      const pairs = places.customers.flatMap((each, index, all) => (each.end === "pickup" ? [[each, all[index + 1]]] : []));
      const waiting = pairs.filter(([{ id }]) => !plan.served.has(id));
      const chosen = pairs.filter(([{ id }]) => selected.customers.includes(id));
      for (const [links, alpha] of [[waiting, 0.35], [chosen, 1]]) {
        if (links.length > MOST_LINKS) continue;
        pen.save();
        Object.assign(pen, { globalAlpha: alpha, strokeStyle: INK, lineWidth: 1.5 }).setLineDash([4, 5]);
        pen.beginPath();
        for (const [from, to] of links.map((ends) => ends.map((end) => this.pixel(end)))) {
          pen.moveTo(from.x, from.y);
          pen.lineTo(to.x, to.y);
        }
        pen.stroke();
        pen.restore();
      }
    }

    /** Many shipments may share a place. There, the pointer takes hold of the selected one. */
    raiseChosenEnds() {
      const { customers } = this.scene.selected;
      const isChosen = ({ kind, thing }) => kind === "customer" && thing.end && customers.includes(thing.id);
      if (customers.length === 1) this.targets.push(...this.targets.filter(isChosen));
    }

    drawPauses() {
      for (const [pause, at] of this.inView(this.scene.plan.pauses)) {
        const point = at.add([pause.kind === "break" ? 15 : -15, 14]);
        this.fade(...pause.routes);
        shape(this.pen, "circle", point, 7, "#fff", INK);
        write(this.pen, pause.label[0], point, INK, 9.5);
        this.targets.push({ kind: "pause", thing: pause, point, radius: 7 });
      }
    }

    drawHalos(customers) {
      const { selected, places, plan } = this.scene;
      const chosen = new Set(selected.customers);
      const others = [
        ...places.depots.filter((depot) => depot.id === selected.depot),
        ...({ hubs: places.hubs, "traffic.closed_roads": places.roads }[selected.part?.[0]] ?? []).filter(({ id }) => id === selected.part[1]),
        ...plan.stops.filter((stop) => stop.route === selected.route && stop.stop === selected.stop),
      ];
      this.pen.globalAlpha = 1;
      for (const [, point] of [...customers.filter(([customer]) => chosen.has(customer.id)), ...this.inView(others)]) {
        shape(this.pen, "circle", point, chosen.size > 1 ? 11 : 18, HALO, "#b58900", chosen.size > 1 ? 0 : 1.5);
      }
    }

    drawCustomers(customers) {
      const { plan, looks, focus } = this.scene;
      const inFocus = ([{ id }]) => Boolean(plan.served.get(id)?.routes.some((route) => focus.includes(route)));
      for (const each of focus.length ? [...customers.filter((one) => !inFocus(one)), ...customers.filter(inFocus)] : customers) {
        const [customer, point] = each;
        const visit = plan.served.get(customer.id);
        const radius = this.crowded ? 3.2 : 5;
        this.fade(...(visit?.routes ?? []));
        const form = customer.end === "pickup" ? "diamond" : "circle";
        const mode = customer.end === "delivery" ? visit?.drop_off_mode : visit?.mode;
        if (!visit) this.pen.globalAlpha = 1;
        if (this.thronged && !inFocus(each)) {
          shape(this.pen, form, point, 2, visit?.colour ?? PLAIN, "", 0);
        } else if (!visit) {
          shape(this.pen, form, point, radius + 0.5, PLAIN);
        } else if (mode === "meet") {
          shape(this.pen, form, point, radius - 1, "#fff", looks.meet.colour, 2);
        } else {
          shape(this.pen, form, point, radius, mode !== "door" ? looks[mode].colour : customer.end === "delivery" ? visit.drop_off_colour : visit.colour);
        }
        this.targets.push({ kind: "customer", thing: customer, point, radius: radius + 1, lines: visit?.lines });
      }
    }

    drawHandOvers() {
      const { pen } = this;
      for (const [mark, at] of this.inView(this.scene.plan.hand_overs)) {
        const point = at.add([0, -21]);
        const [left, wide] = mark.count > 1 ? [point.x - 16, 32 + 4 * (mark.count > 9)] : [point.x - 9, 18];
        this.fade(...mark.routes);
        pen.save();
        Object.assign(pen, { fillStyle: HAND_OVER, strokeStyle: "#fff", lineWidth: 1.5 }).beginPath();
        pen.roundRect(left, point.y - 9, wide, 18, 9);
        pen.fill();
        pen.stroke();
        if (mark.count > 1) write(pen, mark.count, { x: left + 7 + wide / 2, y: point.y }, "#fff");
        pen.transform(0.5, 0, 0, 0.5, left + 3 + (mark.count > 1), point.y - 6);
        pen.lineWidth = 3;
        pen.stroke(SWAP);
        pen.restore();
        this.targets.push({ kind: "handOver", thing: mark, point, radius: 9 });
      }
    }

    drawRendezvous() {
      const { plan, focus } = this.scene;
      for (const [mark, at] of this.inView(plan.rendezvous.filter(({ route }) => !this.crowded || focus.includes(route)))) {
        const point = at.add([mark.launch ? -11 : 11, -11]);
        this.fade(mark.route);
        shape(this.pen, mark.launch ? "up" : "down", point, 5.5, this.scene.looks[mark.mode].colour);
        this.targets.push({ kind: "rendezvous", thing: mark, point, radius: 5 });
      }
    }

    /** Numbered badges, but none on top of another: zooming in shows the rest. */
    drawStops() {
      const { focus } = this.scene;
      const stops = this.inView(this.scene.plan.stops).sort(([a], [b]) => focus.includes(b.route) - focus.includes(a.route));
      const badges = [];
      for (const [stop, point] of stops) {
        const wanted = focus.includes(stop.route) || (!focus.length && !this.crowded);
        if (wanted && !badges.some(([, other]) => other.distanceTo(point) < 16)) {
          badges.push([stop, point]);
        } else if (stop.meeting && (wanted || !this.thronged)) {
          this.fade(stop.route);
          shape(this.pen, "square", point, 4, stop.colour);
          this.targets.push({ kind: "stop", thing: stop, point, radius: 4 });
        }
      }
      for (const [stop, point] of badges) {
        this.fade(stop.route);
        shape(this.pen, stop.meeting ? "square" : "circle", point, 9, stop.colour);
        write(this.pen, stop.stop, point, "#fff", stop.stop > 99 ? 8.5 : 10.5);
        this.targets.push({ kind: "stop", thing: stop, point, radius: 9 });
      }
    }

    /** The orders that are not served, declined, or given to the carrier. */
    drawLeft(customers) {
      this.pen.globalAlpha = 1;
      const stops = this.targets.filter(({ kind }) => kind === "stop");
      const leftOut = customers.filter(([{ id }]) => this.scene.plan.left.has(id));
      const many = leftOut.length > CROWD;
      for (const [customer, at] of leftOut) {
        const left = this.scene.plan.left.get(customer.id);
        const point = !many && stops.some((stop) => stop.point.distanceTo(at) < 9) ? at.add([11, -11]) : at; // clear of its number
        const [form, sign, colour] = FATES[left.fate];
        const [radius, edge] = many ? [2.5, 1.2] : left.fate === "unserved" ? [8, 2.5] : [6.5, 1.5];
        shape(this.pen, form, point, radius, "#fff", colour, edge);
        if (!many) write(this.pen, sign, point, colour, radius + 3);
        const lines = [...(this.scene.plan.served.get(customer.id)?.lines ?? []), ...left.lines];
        this.targets.push({ kind: "customer", thing: customer, point, radius: radius + 1, lines });
      }
    }

    drawDepots() {
      for (const [depot, point] of this.inView(this.scene.places.depots)) {
        shape(this.pen, "square", point, 12, INK, "#fff", 2);
        shape(this.pen, "house", point, 7, "#fff", "", 0);
        this.targets.push({ kind: "depot", thing: depot, point, radius: 12 });
      }
    }

    drawHubs() {
      for (const [hub, point] of this.inView(this.scene.places.hubs)) {
        shape(this.pen, "circle", point, 11, INK, "#fff", 2);
        write(this.pen, "H", point, "#fff", 13);
        this.targets.push({ kind: "hub", thing: hub, point, radius: 11 });
      }
    }

    drawRoads() {
      for (const [road, point] of this.inView(this.scene.places.roads)) {
        shape(this.pen, "circle", point, 7.5, CLOSED);
        this.pen.fillStyle = "#fff";
        this.pen.fillRect(point.x - 4.5, point.y - 1.25, 9, 2.5);
        this.targets.push({ kind: "road", thing: road, point, radius: 8 });
      }
    }

    drawCorners() {
      this.pen.globalAlpha = 1;
      const { zone } = this.scene;
      const corners = (zone?.corners || []).map(([x, y], corner) => ({ id: zone.id, table: zone.table, corner, x, y, label: zone.label }));
      for (const [corner, point] of this.inView(corners)) {
        shape(this.pen, "square", point, 5, "#fff", zone.colour, 2);
        this.targets.push({ kind: "corner", thing: corner, point, radius: 7 });
      }
    }
  };
})();
