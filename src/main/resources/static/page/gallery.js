// The models to start from. Their files are the project's examples.
const withSignals = (name, more) => ({files: [`${name}.yaml`, `${name}-synthetic.csv`, `${name}-rule.yaml`], ...more});

/** By heading and name. Each has its model, history and rule; and what the form's fields, options and columns must say for them. */
export const GALLERY = {
  'On a clock': {
    home: withSignals('home', {options: {published: 'price=13:00', from: '2024-11-01'}}),
    assortment: withSignals('assortment', {options: {by: 'product', sum: 'demand', from: '2024-02-26'}, mapping: [['quantity', 'demand']], more: ['assortment-stock.csv']}),
    bakery: withSignals('bakery', {options: {from: '2024-02-01'}, mapping: [['rain', 'rain']]}),
    servers: withSignals('servers', {options: {from: '2024-01-15'}}),
  },
  'In rounds': {
    commute: {files: ['commute.csv', 'commute-synthetic.csv', 'commute-usual.json'], fields: {start: 'home', goals: 'work'}},
    car: withSignals('car', {options: {roundStart: '18:00'}, mapping: [['charge', 'start']]}),
    'solar-home': withSignals('solar-home'),
    shop: withSignals('shop'),
    house: withSignals('house'),
    reservoir: withSignals('reservoir'),
    battery: {files: ['battery.csv', 'prices-synthetic.csv', 'battery-idle.json'], fields: {horizon: 24}, mapping: [['wind', 'wind']]},
    ...Object.fromEntries(['lost-sales', 'machine', 'queue', 'slippery-grid'].map(name => [name, {files: [`${name}.yaml`]}])),
  },
};

export const sampleFile = async name => new File([await (await fetch(`page/samples/${name}`)).blob()], name);
