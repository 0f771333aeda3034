import { PenumbraError } from "../errors.ts";

const asDrawing = "Export it as SVG or ASCII DXF";
const asSection = "Cut a plane section of it, and export that as ASCII DXF, SVG or CSV";
const asGeoJson = "Export it as GeoJSON or WKT";

/** Formats that people will try and that are not read: how each starts, its name, and a remedy. */
const formats: [start: RegExp, name: string, remedy: string][] = [
  [/^AutoCAD Binary DXF/, "a binary DXF", "Save it as an ASCII DXF"],
  [/^AC(?:10\d\d|[12]\.\d+)(?:\0|$)/, "a DWG drawing", "Save it as an ASCII DXF"],
  [
    /^\s*\$MeshFormat\s+[\d.]+ 1 /,
    "a binary Gmsh mesh",
    "Export it as ASCII, in version 2.2 or 4.1 (Mesh.Binary = 0)",
  ],
  [/^\s*solid\b.*\s+facet normal/i, "a 3D mesh in the STL format", asSection],
  [/^ply\s+format /, "a 3D mesh in the PLY format", asSection],
  [/^(?:#.*\s+)?OFF\s+(?:#.*\s+)?\d+ \d+ \d+/, "a 3D mesh in the OFF format", asSection],
  [/^v(?: +[-+.\de]+){3}.*\r?\nv /m, "a 3D mesh in the OBJ format", asSection],
  [/^glTF/, "a 3D mesh in the glTF format", asSection],
  [/^ISO-10303-21;/, "a 3D model in the STEP format", asSection],
  [/^.{72}S[ 0]{6}1\r?\n/, "a 3D model in the IGES format", asSection],
  [
    /^# vtk DataFile|<VTKFile/,
    "a VTK data set",
    "Save the points of its outline, in order, as CSV",
  ],
  [/^%PDF-/, "a PDF document", asDrawing],
  [/^%!PS/, "a PostScript drawing", asDrawing],
  [
    /^(?:\x89PNG|\xff\xd8\xff|GIF8[79]a)/,
    "a picture of pixels",
    "Trace its outlines, and save them as SVG",
  ],
  [/^.\x8b/, "compressed with gzip", "Unpack it first"],
  [/^\0\0'\n/, "a shapefile", asGeoJson],
  [/^SQLite format 3/, "a GeoPackage or another database", asGeoJson],
  [/<(?:kml|gpx|osm|gml:\w+)[\s>]/, "a map in XML", asGeoJson],
  [
    /(?:^|[\s,"])(?:\\x)?010[2-7]0000[028A][0-9A-F]{40}/i,
    "geometry in hexadecimal WKB",
    "Write it as WKT, with ST_AsText",
  ],
  [
    /^(?:MATLAB \d\.\d MAT|\x93NUMPY|\x89HDF)/,
    "binary data of MATLAB, NumPy or HDF5",
    "Save the points as CSV",
  ],
];

/** After 80 bytes, a binary STL counts its triangles, of 50 bytes each. */
function isBinaryStl(start: string, bytes: number): boolean {
  const count = [0, 1, 2, 3].reduce((sum, i) => sum + start.charCodeAt(80 + i) * 256 ** i, 0);
  return count > 0 && bytes === 84 + 50 * count;
}

/** `start` holds the file's first characters or bytes. */
export function refuseForeign(start: string, bytes: number): void {
  const [, name, remedy] = isBinaryStl(start, bytes)
    ? [undefined, "a 3D mesh in the STL format", asSection]
    : (formats.find(([pattern]) => pattern.test(start)) ?? []);
  if (!name) return;
  throw new PenumbraError(
    "unsupported",
    "file",
    `The file is ${name}, which is not read. ${remedy}.`,
  );
}
