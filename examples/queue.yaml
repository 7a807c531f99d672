# One server. Each tick brings an arrival or, if there is a job, ends one. Whom should it turn away?
state:
  jobs: {from: 0, to: 30}
action:
  admit: {from: 0, to: 1}
chance:
  arrives: {bernoulli: 0.45}
allow: not admit or jobs < 30
next:
  jobs: if(arrives, jobs + admit, max(jobs - 1, 0))
reward: 20 * arrives * admit - jobs   # a fee for each job, less a tick's wait for all
