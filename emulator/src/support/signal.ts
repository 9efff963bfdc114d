/** One kind of event and those who listen to it. It has fixed arguments because some signals are on hot paths. */
export class Signal<A = void, B = void> {
  private listeners: readonly ((a: A, b: B) => void)[] = [];

  get listenerCount(): number {
    return this.listeners.length;
  }

  get hasListeners(): boolean {
    return this.listeners.length > 0;
  }

  /** Returns the function that stops listening. */
  listen(listener: (a: A, b: B) => void): () => void {
    this.listeners = [...this.listeners, listener];
    return () => {
      this.listeners = this.listeners.filter((other) => other !== listener);
    };
  }

  emit(a: A, b: B): void {
    const { listeners } = this;
    for (let index = 0; index < listeners.length; index++) listeners[index](a, b);
  }
}
