# Our own assessment against Home Assistant's Integration Quality Scale. Tiers are awarded to core
# integrations only, so none is claimed.
rules:
  # Bronze
  action-setup: done
  appropriate-polling:
    status: done
    comment: Sensors are pushed. Statistics with no entity are looked at every 15 minutes.
  brands:
    status: done
    comment: The icon ships in brand/.
  common-modules: done
  config-flow-test-coverage: done
  config-flow: done
  dependency-transparency: done
  docs-actions: done
  docs-triggers: done
  docs-conditions: done
  docs-high-level-description: done
  docs-installation-instructions: done
  docs-removal-instructions: done
  entity-event-setup: done
  entity-unique-id: done
  has-entity-name: done
  runtime-data: done
  test-before-configure:
    status: done
    comment: Each source is checked to be energy or power.
  test-before-setup:
    status: done
    comment: Set-up is retried while the recorder fails, and refused for a store that is too new.
  unique-config-entry:
    status: done
    comment: A grid meter can belong to one wallet only.

  # Silver
  action-exceptions: done
  config-entry-unloading: done
  docs-configuration-parameters: done
  docs-installation-parameters: done
  entity-unavailable:
    status: exempt
    comment: >-
      The wallet is still valid while a source is away, and says that it is an estimate.
      A figure that cannot be worked out is unknown.
  integration-owner:
    status: exempt
    comment: The repository's maintainers own it; the manifest names no individual account.
  log-when-unavailable:
    status: exempt
    comment: It connects to nothing. A source that stays away raises a repair.
  parallel-updates: done
  reauthentication-flow:
    status: exempt
    comment: It has no credentials.
  test-coverage: done

  # Gold
  devices: done
  diagnostics: done
  discovery-update-info:
    status: exempt
    comment: It has no network address to update.
  discovery:
    status: exempt
    comment: There is nothing to discover. Set-up is prefilled from the Energy dashboard.
  docs-data-update: done
  docs-examples: done
  docs-known-limitations: done
  docs-supported-devices:
    status: exempt
    comment: It talks to no device. The kinds of sensor and switch that it takes are documented.
  docs-supported-functions: done
  docs-troubleshooting: done
  docs-use-cases: done
  dynamic-devices:
    status: done
    comment: An appliance's device appears when the appliance is added.
  entity-category: done
  entity-device-class: done
  entity-disabled-by-default:
    status: exempt
    comment: Every entity is part of the plan, and meters move none more than once a minute.
  entity-translations: done
  exception-translations: done
  icon-translations: done
  reconfiguration-flow: done
  repair-issues: done
  stale-devices:
    status: done
    comment: An appliance's device goes when the appliance is removed.

  # Platinum
  async-dependency:
    status: exempt
    comment: Its one requirement, numpy, does no I/O.
  inject-websession:
    status: exempt
    comment: It makes no web requests.
  strict-typing: done
