import { createRequire } from 'node:module';
import { buffer } from 'node:stream/consumers';
import PDFDocument from 'pdfkit';

export const LEFT = 50;
export const WIDTH = 495;
const TOP = 50;
const BOTTOM = 775;
const SMALLEST_SIZE = 6;
const LONGEST_TEXT = 1100;
const MOST_LINE_BREAKS = 12;

// Always named by path: given a second name for a font that it has open, pdfkit parses the file again on each use.
const fontPath = (name: string): string =>
  createRequire(import.meta.url).resolve(`dejavu-fonts-ttf/ttf/${name}.ttf`);
const REGULAR = fontPath('DejaVuSans');
const BOLD = fontPath('DejaVuSans-Bold');

export const INK = '#1a1d23';
export const MUTED = '#646b78';
export const RULE = '#dde0e6';

export interface Cell {
  text: string | undefined;
  x: number;
  width: number;
  size: number;
  color?: string;
  isBold?: boolean;
  /** Right-aligned, and shrunk rather than wrapped as far as it can be. */
  isFigure?: boolean;
  keepsLineBreaks?: boolean;
}

/** Without control characters, marks that reorder text, or towers of accents, and short enough for one page. */
function printable({ text = '', keepsLineBreaks }: Cell): string {
  const cut = text.length > LONGEST_TEXT ? `${text.slice(0, LONGEST_TEXT)}…` : text;
  const lines = cut
    .normalize('NFC')
    .replace(/[\p{Cf}\p{Cs}]/gu, '')
    .replace(/(\p{M}{3})\p{M}+/gu, '$1')
    .split(/\r\n?|\n/);
  const kept = keepsLineBreaks ? lines.splice(0, MOST_LINE_BREAKS) : [];
  return [...kept, lines.join(' ')]
    .map((line) => line.replace(/[\p{Cc}\s]+/gu, ' ').trim())
    .join('\n')
    .trim();
}

/** A4 pages that are filled from the top, in bands of cells. */
export class Sheet {
  y = TOP;
  /** Runs at the top of each further page. */
  onNewPage: (() => void) | null = null;
  private readonly pdf: PDFKit.PDFDocument;

  constructor(title: string, date: number) {
    const info = { Title: title, Creator: 'Tollgraph', CreationDate: new Date(date) };
    this.pdf = new PDFDocument({
      size: 'A4',
      margin: 0,
      bufferPages: true,
      lang: 'en',
      font: REGULAR,
      info,
    });
  }

  heightOf(cells: readonly Cell[]): number {
    return Math.max(
      0,
      ...cells.filter(({ text }) => text).map((cell) => this.pdf.heightOfString(...this.prepare(cell))),
    );
  }

  fits(height: number): boolean {
    return this.y + height <= BOTTOM;
  }

  /** Turns the page unless this much fits on it. */
  keep(height: number): void {
    if (this.fits(height) || this.y === TOP) return;
    this.pdf.addPage();
    this.y = TOP;
    this.onNewPage?.();
  }

  band(cells: readonly Cell[], gapBelow = 0): void {
    const height = this.heightOf(cells);
    this.keep(height);
    this.draw(cells, this.y);
    this.y += height + gapBelow;
  }

  rule(gap: number, { x = LEFT, color = RULE } = {}): void {
    this.pdf
      .moveTo(x, this.y + gap)
      .lineTo(LEFT + WIDTH, this.y + gap)
      .lineWidth(0.6)
      .stroke(color);
    this.y += 2 * gap;
  }

  /** Puts a foot on each page, and gives the file. */
  finish(footOf: (page: number, pages: number) => Cell[]): Promise<Buffer> {
    const { count } = this.pdf.bufferedPageRange();
    for (let page = 0; page < count; page++) {
      this.pdf.switchToPage(page);
      this.draw(footOf(page + 1, count), BOTTOM + 25);
    }
    this.pdf.end();
    return buffer(this.pdf);
  }

  private draw(cells: readonly Cell[], y: number): void {
    for (const cell of cells.filter(({ text }) => text)) {
      const [text, options] = this.prepare(cell);
      this.pdf.fillColor(cell.color ?? INK).text(text, cell.x, y, { ...options, height: 842 - y });
    }
  }

  private prepare(cell: Cell): [string, PDFKit.Mixins.TextOptions] {
    const { width, size, isBold, isFigure } = cell;
    const text = printable(cell);
    this.pdf.font(isBold ? BOLD : REGULAR).fontSize(size);
    const excess = isFigure ? this.pdf.widthOfString(text) / (width - 1) : 1;
    if (excess > 1) this.pdf.fontSize(Math.max(size / excess, SMALLEST_SIZE));

    return [text, { width, align: isFigure ? 'right' : 'left', lineGap: 1.5 }];
  }
}
