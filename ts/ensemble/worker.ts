import { type Endpoint, expose } from "comlink";
import { type EngineSource, loadEngine, type Operations, type Outcome, type Report, Service } from "./service.js";

export class WorkerApi {
  private service?: Promise<Service>;

  start(source: EngineSource): void {
    this.service = loadEngine(source).then((engine) => new Service(engine));
  }

  async perform(
    name: keyof Operations,
    request: Operations[keyof Operations]["request"],
    report?: Report,
  ): Promise<Outcome<unknown>> {
    if (!this.service) throw new Error("the worker was given work before it was started");
    return (await this.service).perform(name, request, report);
  }
}

export function serve(endpoint: Endpoint): void {
  expose(new WorkerApi(), endpoint);
}
