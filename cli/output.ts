export const EXIT_FAILURE = 1;
/** A wrong argument or setting. */
export const EXIT_USAGE = 2;

/** Text from providers and users must not be able to steer a terminal. */
function printable(text: string): string {
  return text.replace(
    /[^\P{Cc}\n\t]/gu,
    (control) => `\\u${control.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

export function print(text = ''): void {
  process.stdout.write(`${printable(text)}\n`);
}

export function printJson(value: unknown): void {
  print(JSON.stringify(value, null, 2));
}

export function warn(text: string): void {
  process.stderr.write(`${printable(text)}\n`);
}
