// The city under the plan, painted on canvas tiles from the product's own streets. A plane gets a grid.
window.coroute = window.coroute || {};

(() => {
  const LAND = "#e9ece6";
  const WATER = "#c6dcea";
  const PARK = "#d5e6cd";
  // By rank, from footways to main roads: the zoom from which they show, and their width at zoom 15.
  const ROADS = [
    { from: 15, width: 0.7, colour: "#cfd3c8" },
    { from: 0, width: 2.6, colour: "#ffffff" },
    { from: 0, width: 4, colour: "#ffffff" },
    { from: 0, width: 4.6, colour: "#fbf3dd" },
  ];
  const CASING = "#d3d7cf";
  const NAMES_FROM = 13;

  /** Flat x, y pairs as pixels at zoom 0, with their box. */
  function project(crs, flat) {
    const points = new Float64Array(flat.length);
    const box = [Infinity, Infinity, -Infinity, -Infinity];
    for (let i = 0; i < flat.length; i += 2) {
      const { x, y } = crs.latLngToPoint(L.latLng(flat[i + 1], flat[i]), 0);
      points[i] = x;
      points[i + 1] = y;
      box[0] = Math.min(box[0], x);
      box[1] = Math.min(box[1], y);
      box[2] = Math.max(box[2], x);
      box[3] = Math.max(box[3], y);
    }
    return { points, box };
  }

  class Tile {
    constructor(coords, size) {
      const ratio = Math.max(1.5, window.devicePixelRatio); // between zoom levels a tile is stretched
      this.canvas = document.createElement("canvas");
      this.canvas.width = this.canvas.height = size * ratio;
      this.pen = this.canvas.getContext("2d");
      this.pen.scale(ratio, ratio);
      this.pen.lineCap = this.pen.lineJoin = "round";
      Object.assign(this, { size, zoom: coords.z, scale: 2 ** coords.z, left: coords.x * size, top: coords.y * size });
      this.box = [this.left - 12, this.top - 12, this.left + size + 12, this.top + size + 12].map((v) => v / this.scale);
    }

    touches({ box }) {
      return box[2] >= this.box[0] && box[0] <= this.box[2] && box[3] >= this.box[1] && box[1] <= this.box[3];
    }

    at(points, i) {
      return [points[i] * this.scale - this.left, points[i + 1] * this.scale - this.top];
    }

    path(shapes) {
      const path = new Path2D();
      for (const { points } of shapes) {
        path.moveTo(...this.at(points, 0));
        for (let i = 2; i < points.length; i += 2) path.lineTo(...this.at(points, i));
      }
      return path;
    }

    fill(polygons, colour) {
      this.pen.fillStyle = colour;
      for (const rings of polygons) if (this.touches(rings[0])) this.pen.fill(this.path(rings), "evenodd");
    }

    stroke(path, colour, width) {
      this.pen.strokeStyle = colour;
      this.pen.lineWidth = width;
      this.pen.stroke(path);
    }
  }

  function paintStreets(tile, ranks) {
    const growth = 1.6 ** (tile.zoom - 15);
    const shown = ranks.map((lines, rank) => (tile.zoom >= ROADS[rank].from ? lines.filter((l) => tile.touches(l)) : []));
    const paths = shown.map((lines) => tile.path(lines));
    const width = (rank) => Math.max(0.6, ROADS[rank].width * growth);
    tile.stroke(paths[0], ROADS[0].colour, width(0));
    for (const rank of [1, 2, 3]) tile.stroke(paths[rank], CASING, width(rank) + (tile.zoom >= 14 ? 1.4 : 0.4));
    for (const rank of [1, 2, 3]) if (tile.zoom + rank >= 14) tile.stroke(paths[rank], ROADS[rank].colour, width(rank));
  }

  /** The names that fit at a zoom, the first ones first. All tiles agree, so a name may cross their edges. */
  function namesAt(labels, zoom) {
    const placed = [];
    for (const label of zoom >= NAMES_FROM ? labels : []) {
      const gap = ({ points }) => Math.hypot(points[0] - label.points[0], points[1] - label.points[1]) * 2 ** zoom;
      if (placed.every((other) => gap(other) > 110)) placed.push(label);
    }
    return placed;
  }

  function paintNames(tile, labels) {
    const { pen } = tile;
    Object.assign(pen, { font: "10px Helvetica, Arial, sans-serif", textAlign: "center", textBaseline: "middle" });
    Object.assign(pen, { strokeStyle: "#fff", lineWidth: 2.5, fillStyle: "#7d8785" });
    for (const { name, angle, points } of labels) {
      pen.save();
      pen.translate(...tile.at(points, 0));
      pen.rotate((-angle * Math.PI) / 180);
      pen.strokeText(name, 0, 0);
      pen.fillText(name, 0, 0);
      pen.restore();
    }
  }

  function tiles(paint) {
    const Layer = L.GridLayer.extend({
      createTile(coords) {
        const tile = new Tile(coords, this.getTileSize().x);
        paint(tile);
        return tile.canvas;
      },
    });
    return new Layer({ tileSize: 512, minZoom: -30, maxZoom: 30, updateWhenZooming: false });
  }

  coroute.streetLayer = (crs, city) => {
    const areas = (polygons) => polygons.map((rings) => rings.map((ring) => project(crs, ring)));
    const [land, water, parks] = [areas(city.land), areas(city.water), areas(city.parks)];
    const ranks = city.streets.map((lines) => lines.map((line) => project(crs, line)));
    const labels = city.labels.map(([name, x, y, angle]) => ({ name, angle, ...project(crs, [x, y]) }));
    const names = {};
    return tiles((tile) => {
      tile.pen.fillStyle = land.length ? WATER : LAND;
      tile.pen.fillRect(0, 0, tile.size, tile.size);
      tile.fill(land, LAND);
      tile.fill(parks, PARK);
      tile.fill(water, WATER);
      paintStreets(tile, ranks);
      paintNames(tile, (names[tile.zoom] ||= namesAt(labels, tile.zoom)));
    });
  };

  coroute.gridLayer = () =>
    tiles((tile) => {
      const unit = 10 ** Math.ceil(Math.log10(24 / tile.scale)) * tile.scale;
      const path = new Path2D();
      for (let x = Math.ceil(tile.left / unit) * unit - tile.left; x < tile.size; x += unit) path.rect(x, -1, 0, 514);
      for (let y = Math.ceil(tile.top / unit) * unit - tile.top; y < tile.size; y += unit) path.rect(-1, y, 514, 0);
      tile.stroke(path, CASING, 1);
    });
})();
