import type { Command } from 'commander';

export function addModelCommands(program: Command): void {
  program
    .command('models')
    .description("list the models, or one model's parameters, defaults and metrics")
    .argument('[name]', 'a model')
    .action(async (name?: string) => {
      const { MODELS, modelNamed } = await import('../../engine/models/registry.js');
      const { modelList, modelText } = await import('../output/model-text.js');
      console.log(name === undefined ? modelList(MODELS) : modelText(modelNamed(name)));
    });

  program
    .command('example')
    .description('print a first scenario for a model, to save and edit, or a made-up log')
    .argument('<name>', 'a model, or log')
    .option('--json', 'print JSON in place of YAML')
    .action(async (name: string, { json }: { json?: boolean }) => {
      if (name === 'log') {
        const { exampleLog } = await import('../../reference/example-log.js');
        return void process.stdout.write(exampleLog());
      }
      const { modelNamed } = await import('../../engine/models/registry.js');
      const { exampleScenario } = await import('../../engine/models/model.js');
      const { scenarioYaml } = await import('../../reference/scenario-yaml.js');
      const model = modelNamed(name);
      const scenario = exampleScenario(model);
      const heading = `# ${model.description}\n# Its parameters: reelsim models ${name}\n`;
      console.log(
        json ? JSON.stringify(scenario, null, 2) : heading + scenarioYaml(scenario).trim(),
      );
    });
}
