import type { Answer, Task } from "../protocol.ts";

/** A search cannot be interrupted, only ended with its Worker. A new one is slower than this wait. */
const GRACE_MS = 400;

/** Runs one task at a time in a Worker. A new task takes the place of the last. */
export class Engine {
  private worker?: Worker;
  private isBusy = false;
  private next?: () => void;
  private timer?: ReturnType<typeof setTimeout>;
  private listener?: (answer: Answer) => void;

  /** Gives a function that stops the answers, and then the work. */
  run(task: Task, listener: (answer: Answer) => void): () => void {
    this.next = () => {
      [this.isBusy, this.listener, this.next] = [true, listener, undefined];
      (this.worker ??= this.start()).postMessage(task);
    };
    if (!this.isBusy) this.next();
    return () => {
      this.listener = this.next = undefined;
      if (this.isBusy) this.timer ??= setTimeout(() => this.end(), GRACE_MS);
    };
  }

  private start(): Worker {
    // From a blob, a Worker is under the page's Content-Security-Policy.
    const url = JSON.stringify(new URL("worker.js", import.meta.url));
    const script = `const loading = import(${url});
      onmessage = ({ data }) => loading.then(({ answer }) => answer(data)).catch(reportError);`;
    const worker = new Worker(URL.createObjectURL(new Blob([script], { type: "text/javascript" })));
    worker.onmessage = ({ data }: MessageEvent<Answer>) => {
      this.listener?.(data);
      if (data.isDone) this.goOn();
    };
    worker.onerror = ({ message }) => {
      this.listener?.({ failure: `the generator stopped: ${message}`, isDone: true });
      this.end();
    };
    return worker;
  }

  private end(): void {
    this.worker!.onmessage = this.worker!.onerror = null;
    this.worker!.terminate();
    this.worker = undefined;
    this.goOn();
  }

  private goOn(): void {
    clearTimeout(this.timer);
    [this.isBusy, this.timer] = [false, undefined];
    this.next?.();
  }
}
