/** Output on its way to the page. */

import type { FromWorker, Output } from "../protocol.ts";

/** So many pieces leave at once between two beats. A flood then waits and goes in batches. */
const PROMPT_PIECES = 20;
const BATCH_SIZE = 1 << 20;

export function post(message: FromWorker): void {
  self.postMessage(message);
}

export class Outbox {
  #pieces: Output[] = [];
  #size = 0;
  #allowance = PROMPT_PIECES;

  add(piece: Output): void {
    const last = this.#pieces.length - 1;
    const before = this.#pieces[last];
    if (typeof piece === "string" && typeof before === "string") this.#pieces[last] = before + piece;
    else this.#pieces.push(piece);
    this.#size += typeof piece === "string" ? piece.length : piece.text.length;
    if (this.#allowance-- > 0 || this.#size > BATCH_SIZE) this.#send();
  }

  flush(): void {
    this.#allowance = PROMPT_PIECES;
    if (this.#pieces.length) this.#send();
  }

  #send(): void {
    post({ type: "output", pieces: this.#pieces });
    this.#pieces = [];
    this.#size = 0;
  }
}
