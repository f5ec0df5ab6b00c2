export default { test: { environment: "happy-dom", env: { TZ: "America/New_York" } } };
