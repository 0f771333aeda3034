/** How a geometry in well-known text begins. It stands apart so that the reader can load late. */
export const wktStart =
  /\b(?:(?:MULTI)?(?:POINT|LINESTRING|POLYGON)|LINEARRING|TRIANGLE|TIN|POLYHEDRALSURFACE|GEOMETRYCOLLECTION|CIRCULARSTRING|COMPOUNDCURVE|CURVEPOLYGON|MULTICURVE|MULTISURFACE) ?(?:ZM|Z|M)?\s{0,100}\(/i;
