import { inflateSync } from 'node:zlib';

/** The text of each page of a file that pdfkit wrote: its glyphs, read back through each font's Unicode map. */
export function pagesOf(pdf) {
  const file = pdf.toString('latin1');
  const objects = new Map(
    [...file.matchAll(/^(\d+) 0 obj\n(.*?)\nendobj/gms)].map(([, id, body]) => [id, body]),
  );
  const follow = (body, name) => objects.get(new RegExp(`/${name} (\\d+) 0 R`).exec(body)[1]);
  const streamOf = (body) =>
    inflateSync(Buffer.from(/stream\n(.*)\nendstream/s.exec(body)[1], 'latin1')).toString();
  const lettersOf = (font) =>
    [...streamOf(follow(font, 'ToUnicode')).matchAll(/\[(.*?)\]/g)]
      .flatMap(([, range]) => range.match(/<.*?>/g))
      .map((units) =>
        String.fromCharCode(...(units.match(/\w{4}/g) ?? []).map((unit) => parseInt(unit, 16))),
      );

  return [...objects.values()]
    .filter((body) => /^<<\n\/Type \/Page\n/.test(body))
    .map((page) => {
      const fonts = {};
      const runs = streamOf(follow(page, 'Contents')).matchAll(/\/(F\d+) [\d.]+ Tf(.*?)ET/gs);
      return [...runs]
        .map(([, font, run]) => {
          fonts[font] ??= lettersOf(follow(follow(page, 'Resources'), font));
          const glyphs = (run.match(/<\w*>/g) ?? []).flatMap((hex) => hex.match(/\w{4}/g) ?? []);
          return glyphs
            .map((glyph) => fonts[font][parseInt(glyph, 16)])
            .join('')
            .trim();
        })
        .join(' ');
    });
}
