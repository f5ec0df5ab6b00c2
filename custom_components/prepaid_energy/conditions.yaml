is_allowed:
  target:
    entity:
      - integration: prepaid_energy
        domain: [binary_sensor, event]
  fields:
    behavior:
      required: true
      default: any
      selector:
        automation_behavior:
          mode: condition
