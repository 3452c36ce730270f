import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Pair, Printable, Row } from './content.js';
import { type Cell, INK, LEFT, MUTED, Sheet, WIDTH } from './sheet.js';

const BODY = 9;
const SMALL = 7.5;
const GUTTER = 8;
const SUMS_LEFT = LEFT + 215;
/** A line and its details stay on one page unless they are taller than this. */
const TALLEST_GROUP = 300;

type Style = Pick<Cell, 'size' | 'color' | 'isBold'>;

export async function render(content: Printable): Promise<Buffer> {
  const name = `${content.title} ${content.reference}`;
  const sheet = new Sheet(name, content.date);
  drawHead(sheet, content);
  drawParties(sheet, content);
  if (content.memo) sheet.band([paragraph(content.memo, { size: BODY })], 18);
  await drawTable(sheet, content);
  drawSums(sheet, content);
  for (const text of content.statements) sheet.band([paragraph(text, { size: BODY })], 8);
  if (content.footer) sheet.band([paragraph(content.footer, { size: 8, color: MUTED })]);

  const foot = { x: LEFT, width: WIDTH, size: SMALL, color: MUTED };
  return sheet.finish((page, pages) => [
    {
      ...foot,
      text: [name, content.stamp === 'VOID' && 'VOID', content.total[1]].filter(Boolean).join(' · '),
      width: 400,
    },
    { ...foot, text: `Page ${page} of ${pages}`, isFigure: true },
  ]);
}

function paragraph(text: string, style: Style): Cell {
  return { text, x: LEFT, width: WIDTH, keepsLineBreaks: true, ...style };
}

function drawHead(sheet: Sheet, { title, stamp, facts }: Printable): void {
  const heading = { x: LEFT, width: WIDTH, size: 22, isBold: true };
  sheet.band(
    [
      { ...heading, text: title },
      { ...heading, text: stamp ?? undefined, color: '#b3261e', isFigure: true },
    ],
    10,
  );
  for (const [label, value] of facts) {
    sheet.band(
      [
        { text: label, x: LEFT, width: 95, size: BODY, color: MUTED },
        { text: value, x: LEFT + 95, width: 400, size: BODY },
      ],
      2,
    );
  }
  sheet.y += 18;
}

/** Side by side, each as tall as it needs. */
function drawParties(sheet: Sheet, { parties }: Printable): void {
  const top = sheet.y;
  const ends = parties.map(({ heading, lines }, index) => {
    const column = { x: LEFT + index * 260, width: 235 };
    sheet.y = top;
    sheet.band([{ ...column, text: heading.toUpperCase(), size: SMALL, color: MUTED }], 3);
    lines.forEach((line, place) => {
      // Two columns can't both run on to another page.
      const text = line.length > 260 ? `${line.slice(0, 260)}…` : line;
      const cells = [{ ...column, text, size: BODY, isBold: place === 0 }];
      if (sheet.fits(sheet.heightOf(cells))) sheet.band(cells, 1);
    });
    return sheet.y;
  });
  sheet.y = Math.max(...ends) + 22;
}

async function drawTable(sheet: Sheet, { rows, currency }: Printable): Promise<void> {
  const hasTax = rows.some(({ tax }) => tax);
  const widths = { quantity: 68, unitPrice: 72, tax: hasTax ? 58 : 0, amount: 84 };
  const nameWidth = WIDTH - Object.values(widths).reduce((total, width) => total + width);
  const cellsOf = (row: Row, style: Style, indent = 0): Cell[] => {
    let x = LEFT + nameWidth;
    const figures = Object.entries(widths).map(([column, width]) => {
      x += width;
      const text = width > 0 ? row[column as keyof typeof widths] : undefined;
      return { ...style, text, x: x - width + GUTTER, width: width - GUTTER, isFigure: true };
    });
    return [{ ...style, text: row.name, x: LEFT + indent, width: nameWidth - indent }, ...figures];
  };
  const drawHeader = (): void => {
    const header = {
      name: 'Description',
      quantity: 'Quantity',
      unitPrice: 'Unit price',
      tax: 'Tax',
      amount: `Amount (${currency})`,
    };
    sheet.band(cellsOf(header, { size: SMALL, color: MUTED }));
    sheet.rule(4, { color: INK });
  };

  sheet.keep(90);
  drawHeader();
  sheet.onNewPage = drawHeader;
  for (const row of rows) {
    const small = { size: SMALL, color: MUTED };
    const bands = [
      cellsOf(row, { size: BODY }),
      ...(row.notes ?? []).map((text) => [{ ...small, text, x: LEFT, width: nameWidth }]),
      ...row.details.map((detail) => cellsOf(detail, small, 10)),
    ];
    const height = bands.reduce((total, cells) => total + sheet.heightOf(cells) + 1, 0);
    if (height <= TALLEST_GROUP) sheet.keep(height);
    for (const cells of bands) sheet.band(cells, 1);
    sheet.rule(4);
    // A long invoice must not hold up other requests.
    await nextTurn();
  }
  sheet.onNewPage = null;
}

function drawSums(sheet: Sheet, { sums, total, afterTotal }: Printable): void {
  const cellsOf = ([label, value]: Pair, style: Style, valueWidth = 100): Cell[] => [
    { ...style, text: label, x: SUMS_LEFT, width: LEFT + WIDTH - SUMS_LEFT - valueWidth - GUTTER },
    { ...style, text: value, x: LEFT + WIDTH - valueWidth, width: valueWidth, isFigure: true },
  ];
  const above = sums.map((pair) => cellsOf(pair, { size: BODY }));
  const below = afterTotal.map((pair) => cellsOf(pair, { size: SMALL, color: MUTED }));
  sheet.keep([...above, ...below].reduce((height, cells) => height + sheet.heightOf(cells) + 4, 36));
  sheet.y += 4;
  for (const cells of above) sheet.band(cells, 4);
  sheet.rule(3, { x: SUMS_LEFT, color: INK });
  sheet.y += 3;
  sheet.band(cellsOf(total, { size: 11, isBold: true }, 180), 4);
  for (const cells of below) sheet.band(cells, 2);
  sheet.y += 24;
}
