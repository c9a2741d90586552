/** Takes the lines of a destination that fails, and says why once for each outage. */
export class Fallback {
  #isAnnounced = false;

  /** @param destination Starts the message: "The log file". */
  constructor(
    private readonly destination: string,
    private readonly write: (line: string) => void,
  ) {}

  take(line: string, reason: string): void {
    this.announce(reason);
    this.write(line);
  }

  announce(reason: string): void {
    if (this.#isAnnounced) return;
    this.#isAnnounced = true;
    const message = `${this.destination} can't be written, so its entries go here: ${reason}`;
    this.write(`${JSON.stringify({ level: 'warning', time: new Date(), message })}\n`);
  }

  recover(): void {
    this.#isAnnounced = false;
  }
}
