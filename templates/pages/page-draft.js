// The work as the browser keeps it, a key for each part. A tab writes only the part that was edited
// in it, and hears of the others' edits, so no tab can wipe another's work.

const MOST_UNDONE = 100;

function stored(storage, key) {
  try {
    return JSON.parse(window[storage].getItem(key)) ?? undefined;
  } catch {
    return undefined;
  }
}

export class Draft {
  #known = new Map();
  #redone = [];
  #lastBox;

  // `onChange(key, value)` is called when a part changes by anything but `write`.
  constructor(name, { onChange, onFailure }) {
    Object.assign(this, { prefix: `lp-grader:${name}:`, onChange, onFailure });
    this.undone = stored("sessionStorage", `${this.prefix}undo`) ?? [];
    // A tab that was asleep, or came back from the history, has missed what the others wrote.
    for (const event of ["storage", "focus", "pageshow"]) addEventListener(event, () => this.#catchUp());
  }

  get canUndo() {
    return this.undone.length > 0;
  }

  get canRedo() {
    return this.#redone.length > 0;
  }

  read(key, blank) {
    this.#known.set(key, stored("localStorage", this.prefix + key) ?? blank);
    return this.#known.get(key);
  }

  // `changes` are values by key. Edits that follow each other in one `box` are undone together.
  write(changes, box) {
    const isNew = ([key, value]) => JSON.stringify(value) !== JSON.stringify(this.#known.get(key));
    const real = Object.fromEntries(Object.entries(changes).filter(isNew));
    if (!Object.keys(real).length) return false;
    const before = this.#put(real);
    if (!box || box !== this.#lastBox) this.#remember(before);
    [this.#lastBox, this.#redone] = [box, []];
    return true;
  }

  undo() {
    if (this.canUndo) this.#redone.push(this.#restore(this.undone.pop()));
    this.#keepUndone();
  }

  redo() {
    if (this.canRedo) this.#remember(this.#restore(this.#redone.pop()));
  }

  #restore(values) {
    const before = this.#put(values);
    this.#lastBox = undefined;
    for (const [key, value] of Object.entries(values)) this.onChange(key, value);
    return before;
  }

  #put(values) {
    const before = Object.fromEntries(Object.keys(values).map((key) => [key, this.#known.get(key)]));
    for (const [key, value] of Object.entries(values)) this.#known.set(key, value);
    try {
      for (const [key, value] of Object.entries(values)) localStorage.setItem(this.prefix + key, JSON.stringify(value));
    } catch {
      this.isUnkept = true;
      this.onFailure();
    }
    return before;
  }

  #remember(before) {
    this.undone = [...this.undone, before].slice(-MOST_UNDONE);
    this.#keepUndone();
  }

  #keepUndone() {
    try {
      sessionStorage.setItem(`${this.prefix}undo`, JSON.stringify(this.undone));
    } catch {
      // Undoing then ends with a reload, and no work is lost.
    }
  }

  #catchUp() {
    // What is stored is older than the page if the last edit could not be stored.
    for (const [key, known] of this.isUnkept ? [] : this.#known) {
      const value = stored("localStorage", this.prefix + key);
      if (value === undefined || JSON.stringify(value) === JSON.stringify(known)) continue;
      if (this.#lastBox !== key) this.#remember({ [key]: known });
      this.#lastBox = key;
      this.#known.set(key, value);
      this.onChange(key, value);
    }
  }
}

// An earlier page kept its boxes under one key. They come back as text, which the reader takes.
export function earlierDraft(name) {
  const old = stored("localStorage", `lp-grader:${name}`);
  const table = (rows) => rows.map((row) => row.map((cell) => cell ?? "").join("\t")).join("\n");
  const isTyped = (rows) => rows.flat().some((cell) => /^[-−]?\d/.test(cell ?? ""));
  return [old?.text, ...(old?.parts ?? []).flat().filter(isTyped).map(table)].filter(Boolean).join("\n\n");
}
