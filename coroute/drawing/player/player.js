// The player: a clock, its controls and a camera around the layers. Names only ever enter the page as text.

const PACES = [10, 30, 60, 120, 300, 600, 1800];
const SCREEN_SECONDS = 75; // about how long a day lasts at the pace first offered
const TILT = 50;
const SLOW_FRAME_MS = 45;
const CONTROL_ICONS = {
  play: "M8 5.5v13l11-6.5z",
  pause: "M8.5 5.5v13M15.5 5.5v13",
  fit: "M12 3v4M12 17v4M3 12h4M17 12h4M6 12a6 6 0 1 0 12 0a6 6 0 1 0-12 0",
  full: "M4 9V4h5M15 4h5v5M20 15v5h-5M9 20H4v-5",
};

function add(parent, tag, properties = {}) {
  const { label, ...rest } = properties;
  const element = parent.appendChild(Object.assign(document.createElement(tag), rest));
  if (label) name(element, label);
  return element;
}

function name(element, label) {
  element.title = element.ariaLabel = label;
}

function iconMarkup(path) {
  return `<svg viewBox="0 0 24 24" aria-hidden="true"><path d="${path}"/></svg>`;
}

function clockText(scene, second) {
  const minutes = Math.round(scene.startMin + second / 60);
  return [Math.floor(minutes / 60), minutes % 60].map((part) => String(part).padStart(2, "0")).join(":");
}

/** The clock, and a legend that counts each mode's deliveries. Returns the function that updates them. */
function addScoreboard(root, scene) {
  const card = add(root, "div", { className: "card scoreboard" });
  const head = add(card, "div", { className: "head" });
  const clock = add(head, "div", { className: "clock" });
  const total = add(head, "div", { className: "total" });
  const planned = scene.customers.filter((customer) => customer.mode);
  const row = (label, colour, markup) => {
    const line = add(card, "div", { className: "mode" });
    add(line, "span", { className: "badge", innerHTML: markup }).style.background = colour;
    add(line, "span", { className: "label", textContent: label });
    return add(line, "span", { className: "count" });
  };
  const counts = Object.entries(scene.looks)
    .map(([mode, look]) => [look, planned.filter((customer) => customer.mode === mode), mode])
    .filter(([, customers, mode]) => customers.length || mode === "door")
    .map(([look, customers]) => [row(look.label, look.colour, iconMarkup(look.icon)), customers]);
  const unserved = scene.customers.length - planned.length;
  if (unserved) row(scene.allOptional ? "Declined" : "Unserved", "none", `<i style="border-color: ${scene.colours.unserved}"></i>`).textContent = unserved;
  if (scene.meetingPoints.length) row("Meeting point", "none", `<i class="wide" style="border-color: ${scene.looks.meet.colour}"></i>`);
  if (scene.handOvers.length) counts.push([row("Hand-overs", scene.colours.hand_over, iconMarkup(scene.handOverIcon)), scene.handOvers]);
  if (scene.hubs.length) row("Hub", scene.colours.ink, iconMarkup(scene.hubIcon));
  if (scene.closed.length) row("Closed road", scene.colours.closed, iconMarkup("M6 12h12"));
  for (const [label, colour] of new Map(scene.zones.map((zone) => [zone.label, zone.colour]))) row(label, colour + "77", iconMarkup("M6 18L18 6"));
  return (second) => {
    const served = (customers) => customers.filter((customer) => customer.second <= second).length;
    clock.textContent = clockText(scene, second);
    total.textContent = `${served(planned)} of ${planned.length} delivered`;
    for (const [count, customers] of counts) count.textContent = `${served(customers)} / ${customers.length}`;
  };
}

function addHeadline(root, scene) {
  const card = add(root, "div", { className: "card headline" });
  add(card, "div", { className: "title", textContent: scene.title });
  const figure = add(card, "div", { className: "figure", textContent: scene.headline.value });
  add(figure, "span", { textContent: scene.headline.label.toLowerCase() });
  add(card, "div", { className: "detail", textContent: scene.headline.detail });
}

function addControls(root, scene) {
  const bar = add(root, "div", { className: "card controls" });
  const play = add(bar, "button", { className: "play" });
  add(bar, "span", { className: "end", textContent: clockText(scene, 0) });
  const scrubber = add(bar, "input", { type: "range", min: 0, max: Math.ceil(scene.seconds), step: 1, label: "Time of day" });
  add(bar, "span", { className: "end", textContent: clockText(scene, scene.seconds) });
  const speed = add(bar, "select", { label: "Speed" });
  for (const pace of PACES) speed.add(new Option(`${pace}× speed`, pace));
  speed.value = PACES.find((pace) => scene.seconds / pace <= SCREEN_SECONDS) ?? PACES.at(-1);
  const follow = add(bar, "select", { label: "Camera" });
  follow.add(new Option("Whole plan", ""));
  scene.movers.forEach((mover, index) => mover.mode === "door" && follow.add(new Option(`Follow ${mover.name}`, index)));
  const tilt = add(bar, "button", { textContent: "2-D", label: "Switch between flat and tilted" });
  const fit = add(bar, "button", { innerHTML: iconMarkup(CONTROL_ICONS.fit), label: "Show the whole plan" });
  const full = add(bar, "button", { innerHTML: iconMarkup(CONTROL_ICONS.full), label: "Full screen", hidden: !document.fullscreenEnabled });
  return { play, scrubber, speed, follow, tilt, fit, full };
}

/** The closest view, turned to suit the screen's shape, that keeps every path clear of the cards. */
function fittedView(root, scene, pitch) {
  const [width, height] = [Math.max(root.clientWidth, 320), Math.max(root.clientHeight, 240)];
  const all = scene.movers.flatMap((mover) => mover.legs.flatMap((leg) => leg.path));
  const points = all.length ? all.filter((_, index) => index % Math.ceil(all.length / 1500) === 0) : scene.bounds;
  const headline = root.querySelector(".headline");
  const room = { left: width > 760 ? root.querySelector(".scoreboard").offsetWidth + 30 : 30, right: width - 40, top: 40 + (headline?.offsetHeight ?? 0), bottom: height - 115 };
  const [[west, south], [east, north]] = scene.bounds;
  const views = (pitch ? [0, -20, 20, -40, 40] : [0]).map((bearing) => {
    const flat = new deck.WebMercatorViewport({ width, height }).fitBounds(scene.bounds, { padding: 60 });
    const view = { longitude: (west + east) / 2, latitude: (south + north) / 2, zoom: flat.zoom - 0.5, pitch, bearing };
    for (let round = 0; round < 12; round++) {
      const viewport = new deck.WebMercatorViewport({ ...view, width, height });
      const [xs, ys] = [0, 1].map((axis) => points.map((point) => viewport.project(point)[axis]));
      const [left, right, top, bottom] = [Math.min(...xs), Math.max(...xs), Math.min(...ys), Math.max(...ys)];
      const shift = [(left + right - room.left - room.right) / 2, (top + bottom - room.top - room.bottom) / 2];
      [view.longitude, view.latitude] = viewport.unproject([width / 2 + shift[0], height / 2 + shift[1]]);
      const spare = Math.min((room.right - room.left) / (right - left), (room.bottom - room.top) / (bottom - top));
      view.zoom = Math.min(17, view.zoom + 0.5 * Math.log2(spare));
    }
    return view;
  });
  const merit = (view) => view.zoom - Math.abs(view.bearing) / 150; // north stays up unless turning gains much
  return views.reduce((best, view) => (merit(view) > merit(best) ? view : best));
}

function tooltip(scene, object) {
  if (!object) return null;
  const visit = object.mode === "carrier" ? `\n${scene.looks.carrier.label}` : object.by ? `\n${clockText(scene, object.second)} · ${scene.looks[object.mode].short} · ${object.by}` : "";
  return { text: object.name + visit, className: "tip", style: { background: scene.colours.ink, color: "#fff", padding: "6px 9px" } };
}

/** Without a graphics card, frames would queue up faster than they are drawn, and freeze the page around the player. */
function gpuWatch() {
  let [gl, fence, sentAt] = [null, null, 0];
  return {
    frameSent(context) {
      if (fence) return;
      [gl, fence, sentAt] = [context, context.fenceSync(context.SYNC_GPU_COMMANDS_COMPLETE, 0), performance.now()];
      gl.flush();
    },
    isBehind() {
      if (fence && gl.getSyncParameter(fence, gl.SYNC_STATUS) !== gl.UNSIGNALED) {
        gl.deleteSync(fence);
        fence = null;
      }
      return !gl || (fence !== null && performance.now() - sentAt > SLOW_FRAME_MS);
    },
  };
}

function startPlayer(root, scene, scenery, { presenting = false, autoplay = false } = {}) {
  root.classList.add("coroute-player");
  root.style.background = scene.colours.land;
  if (!document.createElement("canvas").getContext("webgl2")) {
    add(root, "p", { className: "notice", textContent: "The playback needs WebGL, which is switched off in this browser." });
    return;
  }
  const stage = add(root, "div", { className: "stage", tabIndex: -1, oncontextmenu: (event) => event.preventDefault() });
  const showScore = addScoreboard(root, scene);
  if (presenting) addHeadline(root, scene);
  const controls = addControls(root, scene);
  const credit = add(root, "div", { className: "credit" });
  if (scene.credit) add(credit, scene.schematic ? "strong" : "span", { textContent: scene.credit });

  const layers = sceneLayers(scene, scenery);
  const state = { second: 0, playing: false, frame: 0, steered: false, view: fittedView(root, scene, TILT) };
  // The streets have a canvas of their own, which is drawn again only when the camera moves.
  const ground = new deck.Deck({ parent: stage, id: "ground", viewState: state.view, layers: layers.still });
  const gpu = gpuWatch();
  const map = new deck.Deck({
    parent: stage, viewState: state.view, pickingRadius: 5,
    controller: { inertia: true, scrollZoom: window.parent !== window },
    getTooltip: ({ object }) => tooltip(scene, object),
    onViewStateChange: ({ viewState }) => look({ ...viewState }, true),
    onResize: () => state.steered || look(fittedView(root, scene, state.view.pitch)),
    onAfterRender: ({ gl }) => {
      gpu.frameSent(gl);
      root.dataset.drawn = "true";
    },
  });
  // In a long page the wheel scrolls, until the map is clicked.
  stage.addEventListener("pointerdown", () => map.setProps({ controller: { inertia: true } }), { once: true });

  function look(view, steered = false) {
    Object.assign(state, { view, steered });
    controls.tilt.textContent = view.pitch > 5 ? "2-D" : "3-D";
    for (const canvas of [ground, map]) canvas.setProps({ viewState: view });
  }

  function show(second) {
    state.second = Math.min(second, scene.seconds);
    root.dataset.second = controls.scrubber.value = Math.ceil(state.second);
    controls.scrubber.ariaValueText = clockText(scene, state.second);
    controls.scrubber.style.setProperty("--done", `${(100 * state.second) / (scene.seconds || 1)}%`);
    showScore(state.second);
    if (controls.follow.value) {
      const [longitude, latitude] = positionAt(scene.movers[controls.follow.value], state.second);
      look({ ...state.view, longitude, latitude }, true);
    }
    map.setProps({ layers: layers.moving(state.second, Number(controls.speed.value)) });
  }

  function setPlaying(playing) {
    state.playing = playing;
    controls.play.innerHTML = iconMarkup(CONTROL_ICONS[playing ? "pause" : "play"]);
    name(controls.play, playing ? "Pause" : "Play");
    cancelAnimationFrame(state.frame);
    if (!playing) return;
    if (state.second >= scene.seconds) state.second = 0;
    let before = performance.now();
    const tick = () => {
      if (gpu.isBehind()) {
        state.frame = requestAnimationFrame(tick);
        return;
      }
      const now = performance.now();
      const elapsed = Math.min(now - before, 1000) / 1000; // a hidden tab must not skip ahead
      before = now;
      show(state.second + elapsed * controls.speed.value);
      if (state.second >= scene.seconds) setPlaying(false);
      else state.frame = requestAnimationFrame(tick);
    };
    state.frame = requestAnimationFrame(tick);
  }

  const wholePlan = (pitch) => {
    controls.follow.value = "";
    look(fittedView(root, scene, pitch));
  };
  controls.play.onclick = () => setPlaying(!state.playing);
  controls.scrubber.oninput = () => show(Number(controls.scrubber.value));
  controls.fit.onclick = () => wholePlan(state.view.pitch);
  controls.full.onclick = () => (document.fullscreenElement ? document.exitFullscreen() : root.requestFullscreen());
  controls.tilt.onclick = () => {
    const pitch = state.view.pitch > 5 ? 0 : TILT;
    if (state.steered) look({ ...state.view, pitch }, true);
    else wholePlan(pitch);
  };
  controls.follow.onchange = () => {
    if (controls.follow.value) look({ ...state.view, zoom: Math.max(state.view.zoom, fittedView(root, scene, TILT).zoom + 1.3) }, true);
    else wholePlan(state.view.pitch);
    show(state.second);
  };
  root.onkeydown = (event) => {
    if (event.key !== " " || event.target.matches("button, select")) return;
    event.preventDefault();
    setPlaying(!state.playing);
  };
  const moving = autoplay && !matchMedia("(prefers-reduced-motion: reduce)").matches;
  show(moving ? 0 : scene.seconds);
  setPlaying(moving);
}
