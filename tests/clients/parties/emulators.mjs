// Stand-ins for Google, GitHub, Apple, Microsoft and Twilio that others wrote.
import { createEmulator } from "emulate";

const services = JSON.parse(process.argv[1]);
for (const [service, { port, seed }] of Object.entries(services)) {
  const baseUrl = `http://127.0.0.1:${port}`;
  await createEmulator({ service, port, baseUrl, seed: { [service]: seed } });
}
console.log(JSON.stringify("listening"));
