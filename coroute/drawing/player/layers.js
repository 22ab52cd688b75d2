// The deck.gl layers of a scene: the still ones once, and the moving ones for any second of the day.
"use strict";

const ICON_PX = 96;
const MOST_NAMED = 12;
const FONT = { fontSize: 32 };
const WHITE = [255, 255, 255];
const ON_TOP = { depthCompare: "always" };
const FLAT = { depthCompare: "always", depthWriteEnabled: false };

function rgba(colour, alpha = 255) {
  return [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16)).concat(alpha);
}

function caption(mover, second) {
  const pause = mover.pauses?.find(([from, until]) => from <= second && second < until);
  return pause ? `${mover.name}: ${pause[2]}` : mover.name;
}

/** Where a mover is. Between two legs it stands at the end of the earlier one. */
function positionAt(mover, second) {
  const { path, times } = mover.legs.findLast((leg) => leg.times[0] <= second) ?? mover.legs[0];
  const next = times.findIndex((time) => time > second);
  if (next <= 0) return path.at(next);
  const share = (second - times[next - 1]) / (times[next] - times[next - 1]);
  return path[next].map((value, axis) => path[next - 1][axis] + (value - path[next - 1][axis]) * share);
}

/** One picture with a badge for each look and colour, drawn here so that no font or file is needed. */
function iconAtlas(scene) {
  const badges = new Map(scene.movers.map((each) => [each.icon + each.colour, [each.icon, each.colour]]));
  badges.set("depot", [scene.depotIcon, scene.colours.ink]);
  badges.set("hub", [scene.hubIcon, scene.colours.ink]);
  badges.set("handOver", [scene.handOverIcon, scene.colours.hand_over]);
  const canvas = Object.assign(document.createElement("canvas"), { width: ICON_PX * badges.size, height: ICON_PX });
  const pen = canvas.getContext("2d");
  const iconMapping = {};
  [...badges].forEach(([key, [icon, colour]], index) => {
    iconMapping[key] = { x: index * ICON_PX, y: 0, width: ICON_PX, height: ICON_PX };
    pen.setTransform(ICON_PX / 42, 0, 0, ICON_PX / 42, (index + 0.5) * ICON_PX, ICON_PX / 2);
    Object.assign(pen, { fillStyle: colour, strokeStyle: "#fff", lineWidth: 2.2, lineCap: "round", lineJoin: "round" });
    pen.beginPath();
    if (key === "depot") pen.roundRect(-17, -17, 34, 34, 7);
    else pen.arc(0, 0, 18.5, 0, 2 * Math.PI);
    pen.fill();
    pen.stroke();
    pen.translate(-12, -12);
    pen.stroke(new Path2D(icon));
  });
  return { iconAtlas: canvas, iconMapping };
}

function groundLayers(scene, scenery) {
  const area = (id, colour) =>
    new deck.SolidPolygonLayer({ id, data: scenery[id], getPolygon: (rings) => rings, getFillColor: rgba(colour), parameters: FLAT });
  const streets = (id, metres, widthMinPixels) =>
    new deck.PathLayer({
      id, data: scenery[id], getPath: (path) => path, getColor: rgba(scene.colours.street),
      getWidth: metres, widthMinPixels, widthMaxPixels: metres, parameters: FLAT,
    });
  return [area("water", scene.colours.water), area("parks", scene.colours.park), streets("footways", 2, 0.35), streets("streets", 5, 0.7), streets("mainStreets", 11, 1.4)];
}

function sceneLayers(scene, scenery) {
  const atlas = iconAtlas(scene);
  const legs = scene.movers.flatMap((mover) => mover.legs.map((leg) => ({ ...leg, mover })));
  const byAir = legs.filter((leg) => leg.mover.mode === "drone");
  const byGround = legs.filter((leg) => leg.mover.mode !== "drone");
  const isVehicle = (mover) => mover.mode === "door";
  const crowded = scene.customers.length > 400;
  // Thousands of arcs would hide the city, so each flight then leaves only a short trail, and all is drawn smaller.
  const thronged = scene.customers.length > 1200;
  const [lastingAir, size] = thronged ? [[], 0.5] : [byAir, 1];
  const lines = { widthUnits: "pixels", capRounded: true, jointRounded: true, getPath: (leg) => leg.path };
  const dashes = [new deck.PathStyleExtension({ dash: true, highPrecisionDash: true })];
  const planned = (id, data, more) =>
    new deck.PathLayer({
      ...lines, id, data, getWidth: 2.4 * size, capRounded: false, parameters: FLAT, extensions: dashes,
      getColor: (leg) => rgba(leg.mover.colour, isVehicle(leg.mover) ? 110 : 210),
      getDashArray: (leg) => [0, 1].map((part) => scene.looks[leg.mover.mode].dash[part] ?? 0), ...more,
    });
  const zones = new deck.PolygonLayer({
    id: "zones", data: scene.zones, getPolygon: (zone) => zone.ring, extruded: true, wireframe: true, material: false,
    getElevation: (zone) => (zone.kind === "no_fly_zone" ? scene.ceilingM * 0.6 : 1),
    getFillColor: (zone) => rgba(zone.colour, 26), getLineColor: (zone) => rgba(zone.colour, 150),
    pickable: true, parameters: FLAT,
  });
  const depots = new deck.IconLayer({
    ...atlas, id: "depots", data: scene.depots, getIcon: () => "depot", getPosition: (depot) => depot.at, getSize: 34,
    pickable: true, parameters: ON_TOP,
  });
  const hubs = depots.clone({ id: "hubs", data: scene.hubs, getIcon: () => "hub", getSize: 28 });

  const meetingPoints = new deck.ScatterplotLayer({
    id: "meetingPoints", data: scene.meetingPoints, getPosition: (point) => point, radiusUnits: "pixels", getRadius: (crowded ? 6 : 10) * size,
    stroked: true, lineWidthUnits: "pixels", getLineWidth: 1.5, parameters: FLAT,
    getFillColor: rgba(scene.looks.meet.colour, 45), getLineColor: rgba(scene.looks.meet.colour),
  });
  const characterSet = new Set(scene.movers.filter(isVehicle).flatMap((mover) => [...[mover.name, ...(mover.pauses ?? []).map((pause) => pause[2])].join(": ")]));
  for (const each of scene.handOvers) for (const character of each.caption) characterSet.add(character);
  const labels = {
    getPosition: (each) => each.at, getSize: 12, getColor: (each) => rgba(each.colour),
    characterSet, fontFamily: "system-ui, sans-serif", fontWeight: 700, fontSettings: FONT, parameters: ON_TOP,
    background: true, getBackgroundColor: [255, 255, 255, 225], backgroundPadding: [4, 1], backgroundBorderRadius: 4,
  };
  const named = scene.movers.filter(isVehicle).length <= MOST_NAMED;

  const closed = new deck.PathLayer({
    ...lines, id: "closed", data: scene.closed, getPath: (path) => path, getWidth: 4, capRounded: false, parameters: FLAT,
    getColor: rgba(scene.colours.closed), extensions: dashes, getDashArray: [1.5, 1],
  });

  const still = [...groundLayers(scene, thronged ? { ...scenery, footways: [] } : scenery), closed, meetingPoints, planned("planned", byGround), planned("plannedAir", lastingAir, { billboard: true })];

  /** `pace` is the seconds of the day that pass in one on screen, so that trails and ripples look alike at any speed. */
  const moving = (second, pace) => {
    const isServed = (customer) => customer.second <= second;
    const servedCount = scene.customers.filter(isServed).length;
    const out = scene.movers
      .filter((mover) => isVehicle(mover) || (mover.from <= second && second <= mover.until))
      .map((mover) => ({ ...mover, at: positionAt(mover, second) }))
      .sort((a, b) => isVehicle(a) - isVehicle(b));
    const flying = out.filter((mover) => mover.at[2] > 0);
    const age = (customer) => (second - customer.second) / (pace * 0.9);
    // A meeting takes a moment, so it stays on show long enough to be read. Those at one place stand in a column.
    const handing = scene.handOvers
      .filter((each) => each.from <= second && second <= each.second + pace * 2.5)
      .map((each, index, all) => ({ ...each, row: all.slice(0, index).filter(({ at }) => `${at}` === `${each.at}`).length }));
    const trips = (id, data, more) =>
      new deck.TripsLayer({ ...lines, id, data, getTimestamps: (leg) => leg.times, currentTime: second, widthScale: size, parameters: FLAT, ...more });
    const done = { fadeTrail: false, trailLength: 1e9, getColor: (leg) => rgba(leg.mover.colour, 215), getWidth: (leg) => (isVehicle(leg.mover) ? 4 : leg.mover.mode === "drone" ? 2.2 : 3.2) };
    const fresh = { trailLength: pace * 2, getColor: (leg) => rgba(leg.mover.colour), getWidth: (leg) => (isVehicle(leg.mover) ? 8 : 5) };
    const leavesTrail = ({ times }) => times[0] <= second && second <= times.at(-1) + fresh.trailLength;
    const dots = { radiusUnits: "pixels", radiusScale: size, lineWidthScale: size, lineWidthUnits: "pixels", stroked: true, getPosition: (each) => each.at, parameters: ON_TOP };
    return [
      trips("done", byGround, done), trips("fresh", byGround.filter(leavesTrail), fresh), zones,
      new deck.ScatterplotLayer({
        ...dots, id: "ripples", data: [...scene.customers, ...scene.pickups, ...scene.handOvers].filter((each) => age(each) > 0 && age(each) < 1), filled: false,
        getRadius: (each) => 6 + 22 * age(each), getLineWidth: 2.5, getLineColor: (each) => rgba(each.colour, 255 * (1 - age(each))),
      }),
      new deck.ScatterplotLayer({
        ...dots, id: "customers", data: scene.customers, billboard: true, pickable: true, getLineWidth: crowded ? 1 : 1.5,
        getRadius: (each) => (isServed(each) || !each.mode ? 5 : 3.5) * (crowded ? 0.7 : 1),
        getFillColor: (each) => (isServed(each) ? rgba(each.colour) : WHITE),
        getLineColor: (each) => (isServed(each) ? WHITE : each.mode ? rgba(scene.colours.ink, 170) : rgba(scene.colours.unserved)),
        updateTriggers: { getRadius: servedCount, getFillColor: servedCount, getLineColor: servedCount },
      }),
      new deck.ScatterplotLayer({
        ...dots, id: "pickups", data: scene.pickups.filter((each) => !isServed(each)), billboard: true, pickable: true,
        getRadius: 3.5, getLineWidth: 2, getFillColor: WHITE, getLineColor: (each) => rgba(each.colour),
      }),
      depots, hubs,
      new deck.LineLayer({
        id: "plumbLines", data: flying, getSourcePosition: (each) => each.at, getTargetPosition: (each) => [each.at[0], each.at[1], 0],
        getColor: rgba(scene.colours.ink, 90), parameters: FLAT,
      }),
      trips("doneAir", lastingAir, { ...done, billboard: true }), trips("freshAir", byAir.filter(leavesTrail), { ...fresh, billboard: true }),
      new deck.IconLayer({
        ...atlas, id: "movers", data: out, sizeScale: size, getIcon: (each) => each.icon + each.colour, getPosition: (each) => each.at,
        getSize: (each) => ({ door: 36, meet: 22 })[each.mode] ?? 29, pickable: true, parameters: ON_TOP,
        getPixelOffset: (each) => (isVehicle(each) || each.mode === "drone" ? [0, 0] : [0, -12]),
      }),
      new deck.TextLayer({
        ...labels, id: "names", data: out.filter((each) => named && isVehicle(each) && each.from < second && second < each.until),
        getText: (each) => caption(each, second), getPixelOffset: [0, -27],
      }),
      new deck.IconLayer({
        ...atlas, id: "handOvers", data: handing, getIcon: () => "handOver", getPosition: (each) => each.at, getSize: 20,
        getPixelOffset: (each) => [0, 28 + 19 * each.row], pickable: true, parameters: ON_TOP,
      }),
      new deck.TextLayer({
        ...labels, id: "handOverCaptions", data: handing, getText: (each) => each.caption, getTextAnchor: "start",
        getPixelOffset: (each) => [15, 28 + 19 * each.row],
      }),
    ];
  };
  return { still, moving };
}
