// Ties the map together: loads the scene that Python names (see scene.py), draws it, and reports events.
window.coroute = window.coroute || {};

(() => {
  const NO_PLAN = { lines: [], stops: [], rendezvous: [], hand_overs: [], pauses: [], served: [], left: [] };
  const NOTHING = { customers: [], depot: null, part: null, helper: null, route: null, stop: null };
  const ZONE = { weight: 1.5, dashArray: "6 4", fillOpacity: 0.1, className: "zone" };
  const CLOSED = { color: "#b3001b", weight: 4, dashArray: "5 3", lineCap: "butt", interactive: false, className: "closed" };
  const RIDE = { color: "#ffc400", weight: 14, opacity: 0.75, interactive: false, className: "ride" };
  const MOST_BOLD_FLIGHTS = 200; // more would hide the routes beneath them
  const latLngs = (path) => path.map(([x, y]) => [y, x]);
  const indexed = (plan) => ({ ...plan, served: new Map(plan.served), left: new Map(plan.left) });

  class View {
    constructor(map) {
      this.map = map;
      this.loaded = new Map();
      this.events = [];
      this.lines = L.layerGroup().addTo(map);
      this.marks = new coroute.Marks(map);
      this.controls = new coroute.Controls(map, { onTool: (tool) => this.gestures.use(tool), onFit: () => this.fit() });
      this.gestures = new coroute.Gestures(this);
      map.attributionControl.setPrefix(false);
      map.on("moveend", () => this.rememberView());
      map.on("moveend", () => this.drawnInPart && this.draw());
      // Maps side by side share one view. The event reaches every frame but the one that wrote.
      window.addEventListener("storage", ({ key }) => key === this.viewKey && this.recallView());
      new ResizeObserver(() => this.isShown() && map.invalidateSize({ animate: false })).observe(map.getContainer());
      // A plain wheel scrolls the page until the planner has clicked the map.
      map.scrollWheelZoom.disable();
      map.getContainer().addEventListener("pointerdown", () => map.scrollWheelZoom.enable(), true);
      document.documentElement.addEventListener("mouseleave", () => map.scrollWheelZoom.disable());
    }

    /** A frame on its way out has no size, and its middle is then the view's corner. */
    isShown() {
      return this.map.getContainer().clientWidth > 0 && this.map.getContainer().clientHeight > 0;
    }

    async load(url) {
      if (!url) return null;
      if (!this.loaded.has(url)) this.loaded.set(url, fetch(url).then((answer) => answer.json()));
      return this.loaded.get(url);
    }

    /** A drag changes the loaded data, which Python may refuse: load it afresh next time. */
    forgetLoaded() {
      this.loaded.clear();
    }

    async show(url) {
      this.wanted = url;
      let scene, places, plan, city;
      try {
        scene = await this.load(url);
        const newCity = scene.backdrop !== this.backdropUrl && scene.backdrop;
        [places, plan, city] = await Promise.all([scene.places, scene.plan, newCity].map((each) => this.load(each)));
      } catch {
        this.loaded.clear();
        return this.controls.say("The map could not be loaded. Refresh the page: your work is saved.");
      }
      if (url !== this.wanted) return;
      for (const old of this.loaded.keys()) if (old !== scene.places && old !== scene.plan) this.loaded.delete(old);
      this.scene = { journey: [], ...scene, selected: { ...NOTHING, ...scene.selected }, places, plan: indexed(plan || NO_PLAN) };
      if (!scene.best_so_far) this.best = null;
      if (this.best) this.takeBest();
      this.events = this.events.filter(({ serial }) => serial > scene.handled);
      this.showView();
      this.showBackdrop(city);
      this.controls.show(scene);
      this.draw();
      Object.assign(this.map.getContainer().dataset, { scene: url, customers: places.customers.length, hubs: places.hubs.length });
      this.followSearch();
    }

    /** Draw the best plan so far while a solve runs, and leave the search most of the server's time. */
    async followSearch() {
      if (this.following) return;
      this.following = true;
      while (this.scene.best_so_far) {
        const [url, began] = [this.scene.best_so_far, performance.now()];
        const best = await fetch(url).then((answer) => answer.json()).catch(() => null);
        if (best && url === this.scene.best_so_far) {
          this.best = indexed(best);
          this.takeBest();
          this.draw();
        }
        await new Promise((resolve) => setTimeout(resolve, Math.max(700, 8 * (performance.now() - began))));
      }
      this.following = false;
    }

    takeBest() {
      const selected = { ...this.scene.selected, route: null, stop: null };
      Object.assign(this.scene, { plan: this.best, stale: false, hand_edits: false, selected, journey: [] });
    }

    showBackdrop(city) {
      const { backdrop, tiles, credit, scale } = this.scene;
      const wanted = JSON.stringify([backdrop, tiles, credit, scale]);
      if (wanted === this.backdropKey) return;
      if (backdrop !== this.backdropUrl) this.own = city ? coroute.streetLayer(this.map.options.crs, city) : coroute.gridLayer();
      Object.assign(this, { backdropKey: wanted, backdropUrl: backdrop });
      this.under?.remove();
      this.scale?.remove();
      // The product's own streets stay underneath, so tiles that fail to load leave no hole.
      const online = tiles ? [L.tileLayer(tiles, { maxNativeZoom: 19, maxZoom: 22, zIndex: 2 })] : [];
      const attribution = Object.assign(document.createElement("span"), { textContent: credit }).innerHTML;
      this.under = L.layerGroup([this.own, ...online], { attribution }).addTo(this.map);
      if (scale) this.scale = L.control.scale({ position: "bottomright", metric: scale === "km", imperial: scale === "mi" }).addTo(this.map);
    }

    draw() {
      const { places, selected, stale, looks, journey } = this.scene;
      // The routes that stand out: those of the chosen journey, or else the chosen one.
      const focus = journey.length ? journey.map(({ route }) => route) : selected.route === null ? [] : [selected.route];
      Object.assign(this.scene, { focus, zone: this.chosenZone() });
      this.lines.clearLayers();
      this.lineUnderPointer = null;
      for (const zone of places.zones) {
        const style = { ...ZONE, color: zone.colour, weight: zone === this.scene.zone ? 3 : ZONE.weight };
        this.add(L.polygon(latLngs(zone.corners), style), zone.label, { part: [zone.table, zone.id] });
      }
      if (places.closed.length) L.polyline(places.closed.map(latLngs), CLOSED).addTo(this.lines);
      const thronged = this.marks.isThronged(places);
      const thin = thronged ? 0.45 : places.customers.length > 250 ? 0.7 : 1;
      const lines = this.linesToDraw(thronged);
      const tangled = lines.filter(({ mode }) => mode === "drone").length > MOST_BOLD_FLIGHTS;
      for (const stage of journey) L.polyline(latLngs(this.pathOf(stage)), RIDE).addTo(this.lines);
      for (const line of lines.toSorted((a, b) => focus.includes(a.route) - focus.includes(b.route))) {
        const faded = focus.length > 0 && !focus.includes(line.route);
        const recedes = tangled && line.mode === "drone" && !focus.includes(line.route);
        const style = {
          color: line.colour,
          weight: (line.mode === "door" ? (line.route === selected.route ? 4.5 : 3.5) : 2.4) * (thronged && focus.includes(line.route) ? 0.8 : thin),
          opacity: faded ? (thronged || recedes ? 0.06 : 0.16) : recedes ? 0.3 : stale ? 0.45 : 0.92,
          dashArray: looks[line.mode].dash || null,
          className: `way ${line.mode === "door" ? "route" : line.mode}${faded ? " faded" : ""}`,
        };
        this.add(L.polyline(latLngs(line.path), style), line.label, line.helper ? { helper: line.helper } : { route: line.route });
      }
      this.marks.show(this.scene);
    }

    /** Thousands of sorties and walks would hide the routes, and make each step slow: they come with zooming in. */
    linesToDraw(thronged) {
      const { places, plan, focus } = this.scene;
      const isMain = (line) => line.mode === "door" || focus.includes(line.route);
      this.drawnInPart = this.marks.mayThrong(places);
      this.controls.showOverview(thronged && plan.lines.some((line) => line.mode !== "door"));
      if (!this.drawnInPart) return plan.lines;
      const near = this.map.getBounds().pad(0.2);
      return plan.lines.filter((line) => isMain(line) || (!thronged && near.intersects(L.latLngBounds(latLngs(line.path)))));
    }

    chosenZone() {
      const [chosenTable, chosenId] = this.scene.selected.part ?? [];
      return this.scene.places.zones.find(({ table, id }) => table === chosenTable && id === chosenId);
    }

    /** A stage of a journey is a sortie, or the part of a vehicle's way between two stops. */
    pathOf({ route, stops, sortie }) {
      const line = this.scene.plan.lines.find((each) => each.route === route && (stops ? each.mode === "door" : each.sortie === sortie));
      if (!line || !stops) return line?.path ?? [];
      const [from, to] = stops.map((stop) => line.reached.findLast(([reached]) => reached <= stop)?.[1] ?? 0);
      return line.path.slice(from, to);
    }

    add(layer, label, selects) {
      layer.on("mouseover", () => (this.lineUnderPointer = { label, selects }));
      layer.on("mouseout", () => (this.lineUnderPointer = null));
      layer.addTo(this.lines);
    }

    /** The view changes only for another scenario or map, or when Python asks to bring a place into sight. */
    showView() {
      const { view, look_at: lookAt } = this.scene;
      if (this.viewKey !== `coroute-view-${view}`) {
        this.viewKey = `coroute-view-${view}`;
        this.map.invalidateSize({ pan: false });
        if (!this.recallView()) this.fit();
      }
      if (!lookAt || sessionStorage.getItem("coroute-looked") === lookAt.token) return;
      sessionStorage.setItem("coroute-looked", lookAt.token);
      if (!lookAt.point) return this.fit();
      const at = L.latLng(lookAt.point[1], lookAt.point[0]);
      if (!this.map.getBounds().contains(at)) this.map.panTo(at);
    }

    rememberView() {
      const { lat, lng } = this.map.getCenter();
      if (!this.viewKey || this.recalling || !this.isShown()) return;
      sessionStorage.setItem(this.viewKey, JSON.stringify([lat, lng, this.map.getZoom()]));
    }

    recallView() {
      const [lat, lng, zoom] = JSON.parse(sessionStorage.getItem(this.viewKey)) || [];
      if (zoom === undefined) return false;
      this.recalling = true;
      this.map.setView([lat, lng], zoom, { animate: false });
      this.recalling = false;
      return true;
    }

    fit() {
      const [west, south, east, north] = this.scene.places.bounds;
      const bounds = L.latLngBounds([south, west], [north, east]);
      for (const { path } of this.scene.plan.lines) for (const [x, y] of path) bounds.extend([y, x]);
      const margins = { paddingTopLeft: [30, 62], paddingBottomRight: [70, 30] };
      this.map.fitBounds(bounds, { ...margins, animate: false });
    }

    /** Show a selection at once, and tell Python. */
    select(selection) {
      const selected = { ...NOTHING, ...selection };
      const [only, ...more] = selected.customers;
      this.send({ type: "select", ...selected });
      if (only && !more.length) {
        const routes = this.scene.plan.served.get(only)?.routes ?? [];
        selected.route = routes.length === 1 ? routes[0] : null;
      }
      if (JSON.stringify([selected.customers, selected.helper]) !== JSON.stringify([this.scene.selected.customers, this.scene.selected.helper])) this.scene.journey = [];
      this.scene.selected = selected;
      this.draw();
    }

    /** Streamlit keeps only a component's last value, so events are repeated until a scene acknowledges them. */
    send(event) {
      this.serial = Math.max(Date.now(), (this.serial || 0) + 1, this.scene.handled + 1);
      this.events.push({ ...event, serial: this.serial });
      window.Streamlit.setComponentValue({ events: this.events });
    }
  }

  /** A frame does not inherit the page's font, so borrow its declarations. */
  function borrowFonts() {
    for (const sheet of window.parent.document.styleSheets) {
      const faces = [...sheet.cssRules].filter((rule) => rule.type === CSSRule.FONT_FACE_RULE);
      for (const { style } of faces.filter(({ style }) => /Source Sans/.test(style.fontFamily) && style.fontStyle !== "italic")) {
        const url = new URL(style.getPropertyValue("src").match(/url\("(.+?)"\)/)[1], sheet.href || window.parent.location);
        document.fonts.add(new FontFace("Page", `url("${url}")`, { weight: style.fontWeight || "normal" }));
      }
    }
  }

  let styled;

  coroute.show = async (map, url) => {
    // streamlit-folium runs this before its style sheets have arrived, and drops what Python sent meanwhile.
    styled ||= new Promise((resolve) => {
      const sheets = () => [...document.querySelectorAll("link[rel=stylesheet]")].every((link) => link.sheet);
      const timer = setInterval(() => sheets() && (clearInterval(timer), resolve()), 10);
    }).then(() => window.Streamlit.setComponentReady());
    await styled;
    if (!coroute.view) borrowFonts();
    coroute.view ||= new View(map);
    await coroute.view.show(url);
  };
})();
