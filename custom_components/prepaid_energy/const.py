"""Names shared across the integration. Those of config keys are stored, so they never change."""

from typing import Final

DOMAIN: Final = "prepaid_energy"
SUBENTRY_APPLIANCE: Final = "appliance"

UNIT_MONEY: Final = "money"
UNIT_KWH: Final = "kwh"
UNIT_MINOR: Final = "minor"

CONF_WALLET_UNIT: Final = "wallet_unit"
CONF_OPENING_BALANCE: Final = "opening_balance"
CONF_BALANCE_ENTITY: Final = "balance_entity"
CONF_BALANCE_UNIT: Final = "balance_unit"
CONF_BALANCE_LAG: Final = "balance_lag_hours"
CONF_GRID_ENERGY: Final = "grid_energy"
CONF_TOP_UP_EVERY: Final = "top_up_every"
CONF_NEXT_TOP_UP: Final = "next_top_up"
CONF_STRATEGY: Final = "strategy"
# Set once the wallet has been saved, to tell a lost store from a first run.
CONF_STORED: Final = "stored"

CONF_PRICE: Final = "price"
CONF_PRICE_ENTITY: Final = "price_entity"
CONF_DAILY_CHARGE: Final = "daily_charge"
CONF_OFF_PEAK_PRICE: Final = "off_peak_price"
CONF_OFF_PEAK_HOURS: Final = "off_peak_hours"
CONF_REGISTER_PRICES: Final = "register_prices"
CONF_BLOCKS: Final = "blocks"
CONF_DEBT_PERCENT: Final = "debt_percent"
CONF_DAILY_DEBT: Final = "daily_debt"
CONF_EMERGENCY_CREDIT: Final = "emergency_credit"
CONF_PLAN_EMERGENCY_CREDIT: Final = "plan_emergency_credit"
CONF_FROM: Final = "from"
CONF_UNTIL: Final = "until"
CONF_ABOVE_KWH: Final = "above_kwh"

CONF_NOTIFY_TARGETS: Final = "notify_targets"
CONF_QUIET_FROM: Final = "quiet_from"
CONF_QUIET_UNTIL: Final = "quiet_until"
CONF_MORNING_PLAN: Final = "morning_plan"
CONF_TOP_UP_REMINDER: Final = "top_up_reminder"

CONF_SOURCE: Final = "source"
CONF_DAILY_ESTIMATE: Final = "daily_estimate"
CONF_PRIORITY: Final = "priority"
CONF_SWITCH_ENTITY: Final = "switch_entity"
CONF_ESSENTIAL: Final = "essential"
CONF_FINISH_CYCLE: Final = "finish_cycle"
CONF_SWITCH_BACK_ON: Final = "switch_back_on"
CONF_MIN_ON: Final = "min_on_minutes"
CONF_MIN_OFF: Final = "min_off_minutes"

BUTTON_BOOST_SECONDS: Final = 3600.0
