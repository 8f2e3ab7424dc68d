import { catalogue } from "./catalogue.js";
import type { Reply, Request } from "./messages.js";

/** From a blob, since a page that is opened as a file may load no other. */
const WORKER_URL = URL.createObjectURL(new Blob([catalogue.workerSource], { type: "text/javascript" }));

/** Runs one task at a time in a worker. A new task ends the one before it. */
export class Background {
  isBusy = false;
  private worker: Worker | undefined;

  start(request: Request, receive: (reply: Reply) => void): void {
    this.stop();
    const worker = this.worker ?? new Worker(WORKER_URL);
    this.worker = worker;
    this.isBusy = true;
    worker.onmessage = ({ data }: MessageEvent<Reply>): void => {
      if (worker !== this.worker) return;
      if (data.kind === "done") this.isBusy = false;
      receive(data);
    };
    worker.onerror = ({ message }): void => {
      this.stop();
      receive({ kind: "failure", message: `The prover ended without a verdict: ${message}` });
      receive({ kind: "done" });
    };
    worker.postMessage(request);
  }

  stop(): void {
    if (!this.isBusy) return;
    this.worker?.terminate();
    this.worker = undefined;
    this.isBusy = false;
  }
}
