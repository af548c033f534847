/** The service worker, as the page sees it. */

import { button, byId } from "./dom.ts";
import { notify } from "./notices.ts";

const SITE = new URL(".", location.href);
const PATIENCE_MS = 3000;

/** Moves to a deployment that is waiting, before any work has begun. Resolves only if no reload comes. */
export async function takeWaitingDeployment(): Promise<void> {
  let hasTime = true;
  const take = async () => {
    const registration = await navigator.serviceWorker.getRegistration();
    const waiting = registration?.scope === SITE.href && registration.waiting;
    if (!waiting || !hasTime) return;
    waiting.onstatechange = () => hasTime && waiting.state === "activated" && reload();
    const { port1, port2 } = new MessageChannel();
    waiting.postMessage("take over", [port2]);
    await new Promise<void>((refused) => {
      port1.onmessage = ({ data: granted }) => granted || refused();
    });
  };
  const { promise: late, resolve } = Promise.withResolvers<void>();
  const timer = setTimeout(resolve, PATIENCE_MS);
  const reload = () => {
    clearTimeout(timer);
    location.reload();
  };
  await Promise.race([take().catch(() => {}), late]);
  hasTime = false;
}

export async function keepForOffline(): Promise<void> {
  const say = (text: string) => byId("offline").replaceChildren(text);
  try {
    const registration = await navigator.serviceWorker.register(new URL("service-worker.js", SITE));
    const look = () => {
      if (registration.active) say("This page is saved, and works offline.");
      else if (!registration.installing && !registration.waiting)
        say("This page could not be saved for offline use.");
      if (registration.active && registration.waiting) {
        const text = "A new version is ready. It starts at the next reload, if no other tab has bc open.";
        notify(
          "update",
          text,
          button("Reload", () => location.reload()),
        );
      }
    };
    const watch = () =>
      (registration.installing ?? registration.waiting)?.addEventListener("statechange", look);
    registration.onupdatefound = watch;
    watch();
    look();
  } catch {
    say("This page cannot work offline here. That needs https or localhost, and site data to be allowed.");
  }
  addEventListener("appinstalled", () => navigator.storage.persist());
}
