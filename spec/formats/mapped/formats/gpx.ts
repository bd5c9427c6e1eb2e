import { mapping } from '../../../../lib/formats/mapped/index.js';

export const GPX_1_1 = 'http://www.topografix.com/GPX/1/1';
export const GPX_1_0 = 'http://www.topografix.com/GPX/1/0';
const namespace = [GPX_1_1, GPX_1_0, null];

export class Point {
  lat = 0;
  lon = 0;
  elevation?: number;
  time?: Date;
  name?: string;
  fix?: 'none' | '2d' | '3d' | 'dgps' | 'pps';
  satellites?: number;
}

export class Segment {
  points: Point[] = [];
}

export class Track {
  name?: string;
  segments: Segment[] = [];
}

export class Gpx {
  creator = '';
  minLat?: number;
  tracks: Track[] = [];
}

const point = mapping(Point, {
  namespace,
  fields: {
    lat: { attribute: 'lat', type: 'number', required: true },
    lon: { attribute: 'lon', type: 'number', required: true },
    elevation: { element: 'ele', type: 'number' },
    time: { element: 'time', type: 'date' },
    name: { element: 'name', type: 'string' },
    fix: { element: 'fix', type: { enum: ['none', '2d', '3d', 'dgps', 'pps'] } },
    satellites: { element: 'sat', type: 'int' },
  },
});
const segment = mapping(Segment, {
  namespace,
  fields: { points: { element: 'trkpt', list: true, type: point } },
});
const track = mapping(Track, {
  namespace,
  fields: {
    name: { element: 'name', type: 'string' },
    segments: { element: 'trkseg', list: true, type: segment },
  },
});

export const gpx = mapping(Gpx, {
  element: 'gpx',
  namespace,
  fields: {
    creator: { attribute: 'creator', type: 'string', required: true },
    minLat: { attribute: 'minlat', wrapper: 'metadata/bounds', type: 'number' },
    tracks: { element: 'trk', list: true, type: track },
  },
});
