import { mapping } from '../../../../lib/formats/mapped/index.js';

export const POM = 'http://maven.apache.org/POM/4.0.0';

export class Dependency {
  artifactId = '';
  version?: string;
  optional?: boolean;
}

export class Project {
  parent?: Dependency;
  artifactId = '';
  version?: string;
  name?: string;
  url?: string;
  modules: string[] = [];
  properties?: Map<string, string>;
  dependencies: Dependency[] = [];
  finalName?: string;
  plugins: Dependency[] = [];
}

export const dependency = mapping(Dependency, {
  element: 'dependency',
  namespace: POM,
  fields: {
    artifactId: { element: 'artifactId', type: 'string', required: true },
    version: { element: 'version', type: 'string' },
    optional: { element: 'optional', type: 'boolean' },
  },
});

export const project = mapping(Project, {
  element: 'project',
  namespace: POM,
  fields: {
    parent: { element: 'parent', type: dependency },
    artifactId: { element: 'artifactId', type: 'string' },
    version: { element: 'version', type: 'string' },
    name: { element: 'name', type: 'string' },
    url: { element: 'url', type: 'string' },
    modules: { element: 'module', wrapper: 'modules', list: true, type: 'string' },
    properties: { wrapper: 'properties', map: { key: 'name' }, type: 'string' },
    dependencies: { element: 'dependency', wrapper: 'dependencies', list: true, type: dependency },
    finalName: { element: 'finalName', wrapper: 'build', type: 'string' },
    plugins: { element: 'plugin', wrapper: 'build/plugins', list: true, type: dependency },
  },
});

export function dependencyOn(artifactId: string, version?: string): Dependency {
  return Object.assign(new Dependency(), { artifactId, version });
}
