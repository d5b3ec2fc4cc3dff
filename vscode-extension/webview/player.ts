// Buttons that step through the trace, by hand or by the clock.

import { button, html } from "./dom";

const STEPS_A_SECOND = [1, 3, 10];
const USUAL_SPEED = 3;

export interface Playable {
  /** Moves by one row. False if there is none that way. */
  step(direction: 1 | -1): Promise<boolean>;
  rewind(): void;
  isAtEnd(): boolean;
}

export class Player {
  private readonly play = button("Play", "Play the trace, or pause it (Space in the trace)", () =>
    this.toggle(),
  );
  private readonly speed = html(
    "select",
    { title: "Steps a second", "aria-label": "Steps a second" },
    ...STEPS_A_SECOND.map((each) => html("option", { value: each }, `${each}/s`)),
  );
  readonly element = html(
    "span",
    { class: "tools player" },
    button("‹", "Previous step", () => this.byHand(-1)),
    this.play,
    button("›", "Next step", () => this.byHand(1)),
    this.speed,
  );
  /** Stands for the playing that is under way, so that a tick of an earlier one does nothing. */
  private playing: object | undefined;

  constructor(private readonly trace: Playable) {
    this.speed.value = String(USUAL_SPEED);
    this.play.className = "play";
  }

  toggle(): void {
    if (this.playing) return this.pause();
    if (this.trace.isAtEnd()) this.trace.rewind();
    this.play.textContent = "Pause";
    void this.tick((this.playing = {}));
  }

  pause(): void {
    this.playing = undefined;
    this.play.textContent = "Play";
  }

  private byHand(direction: 1 | -1): void {
    this.pause();
    void this.trace.step(direction);
  }

  private async tick(playing: object): Promise<void> {
    while (this.playing === playing) {
      const hasMoved = await this.trace.step(1);
      if (this.playing === playing && (!hasMoved || this.trace.isAtEnd())) return this.pause();
      await new Promise((resolve) => setTimeout(resolve, 1000 / Number(this.speed.value)));
    }
  }
}
