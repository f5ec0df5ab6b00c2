blueprint:
  name: "Prepaid Energy: notify on a pause"
  description: Tell someone when an appliance is paused.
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
    appliances:
      name: Appliances
      description: Leave empty for all of them.
      default: []
      selector:
        device:
          multiple: true
          entity:
            integration: prepaid_energy
            domain: binary_sensor
    targets:
      name: Send to
      description: With none chosen, the message appears in Home Assistant's notifications.
      default: []
      selector:
        entity:
          multiple: true
          filter:
            domain: notify
    message:
      name: Message
      description: >-
        The appliance's name takes the place of `[appliance]`, and the time when the pause may end
        that of `[until]`.
      default: "[appliance] is paused until [until]. Please switch it off if you can."
      selector:
        text:

# A wallet can pause 200 appliances in one instant.
mode: parallel
max: 400

triggers:
  - trigger: event.received
    target:
      entity_id: !input activity
    options:
      event_type: [paused]

variables:
  appliances: !input appliances
  targets: !input targets
  wording: !input message
  text: >-
    {% set pause = trigger.to_state.attributes %}
    {%- set end = as_local(as_datetime(pause.until)) if pause.until else none %}
    {%- set today = end and end.date() == now().date() %}
    {{- wording | replace('[until]', end.strftime('%H:%M') if today else 'midnight at least')
                | replace('[appliance]', pause.appliance) }}

conditions: "{{ not appliances or trigger.to_state.attributes.device_id in appliances }}"

actions:
  - if: "{{ not targets }}"
    then:
      - action: persistent_notification.create
        data:
          notification_id: "prepaid_energy_pause_{{ trigger.to_state.attributes.device_id }}"
          # Shown as Markdown, so a name's marks are escaped.
          message: >-
            {{ text | regex_replace('([\\\\`*_\\[\\]<>&~#@:.+)-])', '\\\\\\1') }}
  - repeat:
      for_each: "{{ targets }}"
      sequence:
        - action: notify.send_message
          continue_on_error: true
          target:
            entity_id: "{{ repeat.item }}"
          data:
            # The Android app shows messages as HTML.
            message: >-
              {% set android = repeat.item in integration_entities('mobile_app')
                 and device_attr(repeat.item, 'manufacturer') != 'Apple' %}
              {{ text | escape if android else text }}
