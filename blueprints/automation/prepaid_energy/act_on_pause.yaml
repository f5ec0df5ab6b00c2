blueprint:
  name: "Prepaid Energy: act on a pause and on a resume"
  description: >-
    Run any actions when an appliance is paused, and others when it may be used again.
    For example, turn a thermostat down and then back up.
  domain: automation
  homeassistant:
    min_version: 2026.10.0
  input:
    activity:
      name: Wallet
      description: The wallet's event entity.
      selector:
        entity:
          filter:
            integration: prepaid_energy
            domain: event
    appliance:
      name: Appliance
      selector:
        device:
          entity:
            integration: prepaid_energy
            domain: binary_sensor
    on_pause:
      name: When it is paused
      default: []
      selector:
        action:
    on_resume:
      name: When it may be used again
      default: []
      selector:
        action:

# In turn, so that a resume never overtakes its pause.
mode: queued
max: 100

triggers:
  - trigger: event.received
    target:
      entity_id: !input activity
    options:
      event_type: [paused, resumed]

variables:
  appliance: !input appliance

conditions: "{{ trigger.to_state.attributes.device_id == appliance }}"

actions:
  - if: "{{ trigger.to_state.attributes.event_type == 'paused' }}"
    then: !input on_pause
    else: !input on_resume
