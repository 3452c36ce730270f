/** Lets one waiter sleep until something happens. A raise with no waiter is kept for the next wait. */
export class Signal {
  private isRaised = false;
  private release: (() => void) | null = null;

  readonly raise = (): void => {
    this.isRaised = true;
    this.release?.();
  };

  async wait(timeoutMs?: number): Promise<void> {
    if (!this.isRaised) {
      let timer: NodeJS.Timeout | undefined;
      await new Promise<void>((resolve) => {
        this.release = resolve;
        if (timeoutMs !== undefined) timer = setTimeout(resolve, timeoutMs);
      });
      clearTimeout(timer);
      this.release = null;
    }
    this.isRaised = false;
  }
}
