# The editor offers devices by their entities: an appliance has a binary sensor, a wallet an event.
.appliances: &appliances
  target:
    entity:
      - integration: prepaid_energy
        domain: [binary_sensor, event]

.wallets: &wallets
  target:
    entity:
      - integration: prepaid_energy
        domain: event

paused: *appliances
resumed: *appliances
switch_failed: *appliances
low_credit: *wallets
topped_up: *wallets
