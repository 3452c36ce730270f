const ACCENT = 'var(--tollgraph-accent,#5b54e8)';
const DANGER = 'var(--tollgraph-danger,#e5484d)';
const RADIUS = 'var(--tollgraph-radius,12px)';
const mix = (color: string, percent: number): string => `color-mix(in srgb,${color} ${percent}%,transparent)`;
const BORDER = `1px solid var(--tollgraph-border,${mix('currentColor', 16)})`;

/** Lines and shades are made from the page's own text colour, so they suit a light page and a dark one alike. */
export const STYLES = `
.tg{font-family:var(--tollgraph-font,inherit);color:var(--tollgraph-text,inherit);line-height:1.5;overflow-wrap:anywhere}
.tg,.tg *{box-sizing:border-box}
.tg :is(p,h3,h4,ul){margin:0}
.tg :is(h3,h4,b){font-size:1em;font-weight:600}
.tg h3{font-size:1.2em}
.tg :focus-visible{outline:2px solid ${ACCENT};outline-offset:2px}
.tg-stack,.tg-card,.tg-meter,.tg-dialog[open]{display:grid;gap:1em}
.tg-row,.tg-actions{display:flex;flex-wrap:wrap;align-items:center;justify-content:space-between;gap:.5em 1em}
.tg-actions{gap:.5em}
.tg-actions>*{flex:auto}
.tg-card{padding:1.5em;border:${BORDER};border-radius:${RADIUS};background:var(--tollgraph-surface,${mix('currentColor', 2)})}
.tg-card.tg-row{padding:1em 1.5em}
.tg-panel{gap:1.5em}
.tg-paywall{justify-items:center;text-align:center;padding:2.5em 1.5em}
.tg-plans{display:grid;gap:1em;grid-template-columns:repeat(auto-fit,minmax(min(14em,100%),1fr))}
.tg-plans>*{grid-row:span 4;grid-template-rows:subgrid}
.tg-plans .tg-stack{align-content:end}
.tg-highlight{border-color:${ACCENT};box-shadow:0 0 0 1px ${ACCENT}}
.tg-badge{padding:.1em .7em;border-radius:1em;font-size:.75em;font-weight:600;background:${mix(ACCENT, 18)}}
.tg .tg-price{font-size:2.25em;line-height:1.1}
.tg-muted{font-size:.875em;color:var(--tollgraph-muted,${mix('currentColor', 68)})}
.tg-features{padding:0;list-style:none}
.tg-features li{position:relative;padding:.2em 0 .2em 1.6em}
.tg-features li:before{content:"";position:absolute;left:.3em;top:.5em;width:.3em;height:.6em;border:solid ${ACCENT};border-width:0 2px 2px 0;rotate:45deg}
.tg-button,.tg-input{min-height:2.75em;padding:.55em 1.1em;border:${BORDER};border-radius:calc(${RADIUS}*.66);background:none;color:inherit;font:inherit;font-size:.9375em}
.tg .tg-button{font-weight:500;color:inherit;text-align:center;text-decoration:none;cursor:pointer}
.tg-button:hover{background:${mix('currentColor', 7)}}
.tg .tg-primary{background:${ACCENT};border-color:transparent;color:var(--tollgraph-on-accent,#fff)}
.tg-primary:hover{opacity:.9}
.tg .tg-button[aria-disabled=true]{background:${mix('currentColor', 7)};border-color:transparent;color:${mix('currentColor', 68)};cursor:default}
.tg-input{width:5em;padding-right:.4em}
.tg-input[aria-invalid=true]{border-color:${DANGER}}
.tg-link{padding:0;border:0;background:none;color:inherit;font:inherit;text-decoration:underline;cursor:pointer}
.tg-switch{justify-self:center;padding:3px;border:${BORDER};border-radius:calc(${RADIUS}*.66 + 3px)}
.tg-switch>*{min-height:0;border:0}
.tg-switch>[aria-pressed=true]{background:${mix(ACCENT, 30)}}
.tg-line{padding:.6em 0}
.tg-line+.tg-line{border-top:${BORDER}}
.tg-line b{margin-left:.5em}
.tg-meter{gap:.4em}
.tg-bar{width:100%;height:8px;border-radius:4px;background:${mix('currentColor', 12)};fill:${ACCENT}}
.tg-bar[data-level=low]{fill:var(--tollgraph-warning,#e08a00)}
.tg-bar[data-level=spent]{fill:${DANGER};background:${mix(DANGER, 25)}}
.tg-notice{padding:.75em 1em;border-radius:${RADIUS};background:${mix(ACCENT, 14)}}
.tg-notice:empty,.tg-dialog>:empty{position:absolute;padding:0}
.tg-problem{background:${mix(DANGER, 14)}}
.tg-loading{height:4em;border-radius:${RADIUS};background:${mix('currentColor', 6)}}
.tg-dialog{width:26em;max-width:calc(100% - 2em);margin:auto;padding:1.5em;border:${BORDER};border-radius:${RADIUS};background:var(--tollgraph-surface,Canvas);color:var(--tollgraph-text,CanvasText)}
.tg-dialog::backdrop{background:#0008}
`;
