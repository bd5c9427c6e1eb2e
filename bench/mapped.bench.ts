import { mapping } from '../lib/formats/mapped/index.js';
import { gpx } from '../spec/formats/mapped/formats/gpx.js';
import { reportRatio, time } from './measure.js';

function trackOf(count: number): string {
  const points = Array.from({ length: count }, (_, index) => {
    const position = `lat="${(46 + index / 1e6).toFixed(6)}" lon="${(7 + index / 3e6).toFixed(6)}"`;
    return `
      <trkpt ${position}>
        <ele>${(500 + (index % 900) / 10).toFixed(1)}</ele>
        <time>${new Date(1.7e12 + index * 1000).toISOString()}</time>
        <hdop>1.2</hdop>
      </trkpt>`;
  });
  return `<gpx xmlns="http://www.topografix.com/GPX/1/1" version="1.1" creator="bench">
  <trk>
    <trkseg>${points.join('')}
    </trkseg>
  </trk>
</gpx>`;
}

function measure(count: number): Record<string, number> {
  const text = trackOf(count);
  const runs = 3;
  const read = time(() => gpx.read(text), { runs });
  const track = gpx.read(text);
  // Encoding is on the clock, since it makes the engine join the pieces of the text.
  const write = time(() => gpx.writeBytes(track), { runs });
  const points = track.tracks[0]?.segments[0]?.points ?? [];
  for (const point of points.reverse()) point.elevation = 0;
  const rewrite = time(() => gpx.writeBytes(track), { runs });
  return { read, write, 'read and write': read + write, 'write, all points moved and changed': rewrite };
}

const small = measure(10_000);
for (const [task, large] of Object.entries(measure(100_000)))
  reportRatio(`GPX 100,000 / 10,000: ${task}`, large, small[task] as number, 15);

class Paragraph {
  text = '';
}
const paragraph = mapping(Paragraph, { element: 'p', fields: { text: { text: true, type: 'string' } } });

/** Changes a word at each end of a text with this many inline elements, in an encoding whose bytes are copied. */
function editParagraph(count: number): number {
  const content = `first ${'\x93\xfa word <b>bold</b> more, '.repeat(count)}last`;
  const read = paragraph.read(
    Buffer.from(`<?xml version="1.0" encoding="Shift_JIS"?><p>${content}</p>`, 'latin1'),
  );
  read.text = read.text.replace('first', 'one').replace('last', 'two');
  return time(() => paragraph.writeBytes(read), { runs: 3 });
}

reportRatio('Mixed content, 20,000 / 2,000 elements: write', editParagraph(20_000), editParagraph(2000), 15);
