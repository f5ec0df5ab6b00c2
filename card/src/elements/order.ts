import { css, html, type TemplateResult } from "lit";
import { customElement, property, state } from "lit/decorators.js";
import { repeat } from "lit/directives/repeat.js";
import { styleMap } from "lit/directives/style-map.js";
import type { Appliance } from "../view";
import { Part } from "./part";
import { controls, icon } from "./theme";

const ROW_HEIGHT = 52;

interface Drag {
  from: number;
  startY: number;
  offset: number;
}

/** Reorders a draft and saves it once, so that no plug is switched for an order on the way. */
@customElement("prepaid-energy-order")
export class Order extends Part {
  static override styles = [
    controls,
    css`
      li { display: flex; align-items: center; height: ${ROW_HEIGHT}px; border-radius: 12px; }
      li bdi { overflow: hidden; white-space: nowrap; text-overflow: ellipsis; }
      li .quiet { min-width: 1.6em; }
      .handle { color: var(--quiet); cursor: grab; touch-action: none; }
      .dragged {
        position: relative; z-index: 1; background: var(--surface);
        box-shadow: 0 0 0 1px var(--accent), 0 4px 12px #0003;
      }
      @media (prefers-reduced-motion: no-preference) {
        .dragging li:not(.dragged) { transition: transform 0.15s; }
      }
    `,
  ];

  @property({ attribute: false }) onClose!: (saved: boolean) => void;
  @state() private draft: string[] = [];
  @state() private drag?: Drag;
  @state() private announcement = "";

  /** The draft, less appliances removed meanwhile, and with new ones last. */
  private get ordered(): Appliance[] {
    const ranks = new Map(this.draft.map((id, index) => [id, index]));
    const rank = ({ device_id }: Appliance) => ranks.get(device_id) ?? ranks.size;
    return [...this.wallet.view.appliances].sort((a, b) => rank(a) - rank(b));
  }

  protected override firstUpdated(): void {
    this.focusOn(".handle");
  }

  protected override render(): TemplateResult {
    return html`<div class="stack">
      <p class="quiet">${this.t("order.hint")}</p>
      <ol class=${this.drag ? "dragging" : ""}>
        ${repeat(
          this.ordered,
          (appliance) => appliance.device_id,
          (appliance, index) => this.renderRow(appliance, index),
        )}
      </ol>
      <p class="spoken-only" role="status">${this.announcement}</p>
      ${this.renderError()}
      <div class="buttons">
        ${this.renderButton(this.t("order.save"), () => this.save(), "primary")}
        ${this.renderButton(this.t("button.cancel"), () => this.onClose(false))}
      </div>
    </div>`;
  }

  private renderRow({ name }: Appliance, index: number): TemplateResult {
    const arrow = (way: "up" | "down", to: number) =>
      html`<button class="plain" aria-label=${this.t(`order.${way}`, { name })}
        aria-disabled=${to !== this.clamp(to)} @click=${(event: Event) => this.move(index, to, event)}>
        ${icon(`arrow-${way}`)}
      </button>`;
    return html`<li class=${this.drag?.from === index ? "dragged" : ""}
      style=${styleMap({ transform: `translateY(${this.shift(index)}px)` })}
      @keydown=${(event: KeyboardEvent) => this.onKey(event, index)}>
      <button class="plain handle" aria-label=${this.t("order.handle", { name })}
        @pointerdown=${(event: PointerEvent) => this.grab(event, index)} @pointermove=${this.pull}
        @pointerup=${this.drop} @pointercancel=${this.drop}>
        ${icon("drag")}
      </button>
      <span class="quiet">${index + 1 + Math.round(this.shift(index) / ROW_HEIGHT)}</span>
      <bdi class="grow label">${name}</bdi>
      ${arrow("up", index - 1)} ${arrow("down", index + 1)}
    </li>`;
  }

  private onKey(event: KeyboardEvent, index: number): void {
    const to = { ArrowUp: index - 1, ArrowDown: index + 1, Home: 0, End: Infinity }[event.key];
    if (to === undefined) return;
    event.preventDefault();
    this.move(index, to, event);
  }

  private grab(event: PointerEvent, from: number): void {
    if (event.button !== 0 || !event.isPrimary) return;
    (event.currentTarget as Element).setPointerCapture(event.pointerId);
    this.drag = { from, startY: event.pageY, offset: 0 };
  }

  private pull(event: PointerEvent): void {
    if (!this.drag || !event.isPrimary) return;
    const { from, startY } = this.drag;
    const rows = this.clamp(from + (event.pageY - startY) / ROW_HEIGHT) - from;
    this.drag = { from, startY, offset: rows * ROW_HEIGHT };
  }

  private drop(event: PointerEvent): void {
    const { drag } = this;
    this.drag = undefined;
    if (drag && event.type === "pointerup") this.move(drag.from, landing(drag), event);
  }

  /** Rows only slide during a drag: moving one in the document would end the pointer's capture. */
  private shift(index: number): number {
    if (!this.drag) return 0;
    const { from, offset } = this.drag;
    const to = landing(this.drag);
    if (index === from) return offset;
    if (from < index && index <= to) return -ROW_HEIGHT;
    return to <= index && index < from ? ROW_HEIGHT : 0;
  }

  private async move(from: number, wanted: number, { target }: Event): Promise<void> {
    const to = this.clamp(wanted);
    const order = this.ordered;
    const [moved] = order.splice(from, 1);
    if (!moved || to === from || this.busy) return;
    order.splice(to, 0, moved);
    this.draft = order.map((appliance) => appliance.device_id);
    const place = { name: moved.name, position: to + 1, count: order.length };
    this.announcement = this.t("order.moved", place);
    // A row loses the focus when it moves in the document.
    await this.updateComplete;
    (target as Element).closest("button")?.focus();
  }

  private clamp(index: number): number {
    return Math.min(Math.max(index, 0), this.wallet.view.appliances.length - 1);
  }

  private save(): void {
    this.attempt(async (actions) => {
      // An untouched list is not saved: that would break ties between equal priorities.
      const changed = this.draft.length > 0;
      if (changed) await actions.setOrder(this.ordered.map((appliance) => appliance.device_id));
      this.onClose(changed);
    });
  }
}

function landing({ from, offset }: Drag): number {
  return from + Math.round(offset / ROW_HEIGHT);
}
