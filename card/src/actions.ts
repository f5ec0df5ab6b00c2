import type { BackendError, Hass } from "./hass";
import type { Translate } from "./text/translate";
import { type Boost, DOMAIN, type Mode, type View } from "./view";

/** What the user typed. The integration parses the amount, so that there is one set of rules. */
export interface TopUp {
  amount: string;
  next_top_up?: string;
}

/** One wallet's actions, called as the signed-in user. */
export class Actions {
  constructor(
    private readonly hass: Hass,
    private readonly view: View,
  ) {}

  topUp(topUp: TopUp) {
    return this.onWallet("top_up", topUp);
  }

  preview(topUp: TopUp) {
    return this.onWallet<View>("preview", topUp, true);
  }

  undoTopUp() {
    return this.onWallet("undo_top_up", {});
  }

  setBalance(balance: string | number) {
    return this.onWallet("set_balance", { balance });
  }

  setNextTopUp(date: string) {
    return this.onWallet("set_next_top_up", { next_top_up: date });
  }

  setOrder(deviceIds: string[]) {
    return this.call(DOMAIN, "set_order", { device_id: deviceIds });
  }

  boost(deviceId: string, minutes: number) {
    return this.call<Boost>(DOMAIN, "boost", { device_id: deviceId, duration: { minutes } }, true);
  }

  setMode(option: Mode) {
    return this.call("select", "select_option", { entity_id: this.view.entities.mode, option });
  }

  /** Why a call failed, in the user's language. */
  async explain(failure: unknown, t: Translate): Promise<string> {
    const error: BackendError = failure ?? {};
    const { translation_domain: domain, translation_key: key } = error;
    if (domain && key) {
      const localize = await this.hass.loadBackendTranslation("exceptions", domain).catch(() => {});
      const path = `component.${domain}.exceptions.${key}.message`;
      const text = localize?.(path, error.translation_placeholders);
      if (text) return text;
    }
    if (error.code === "unauthorized" || error.message === "Unauthorized") {
      return t("error.not_allowed");
    }
    // Refusals have a named code. A lost connection has none, and the call may have gone through.
    return typeof error.code === "string"
      ? t("error.refused", { reason: error.message ?? error.code })
      : t("error.no_answer");
  }

  private onWallet<Response>(service: string, data: object, answers = false) {
    const { config_entry_id } = this.view;
    return this.call<Response>(DOMAIN, service, { config_entry_id, ...data }, answers);
  }

  // Not hass.callService, which would repeat every refusal in a toast.
  private async call<Response>(domain: string, service: string, data: object, answers = false) {
    const result = await this.hass.connection.sendMessagePromise<{ response: Response }>({
      type: "call_service",
      domain,
      service,
      service_data: data,
      return_response: answers,
    });
    return result.response;
  }
}
