graph [
  name "talks"
  description "Synthetic talks, weighted by audience and adjacent when they overlap"
  node [
    id 0
    label "Algebra"
    weight 4
  ]
  node [
    id 1
    label "Botany"
    weight 7
  ]
  node [
    id 2
    label "Chemistry"
    weight 2
  ]
  node [
    id 3
    label "Drama"
    weight 4
  ]
  node [
    id 4
    label "Ecology"
    weight 5
  ]
  node [
    id 5
    label "French"
    weight 3
  ]
  node [
    id 6
    label "Geology"
    weight 4
  ]
  edge [
    source 0
    target 1
  ]
  edge [
    source 1
    target 2
  ]
  edge [
    source 1
    target 3
  ]
  edge [
    source 3
    target 4
  ]
  edge [
    source 4
    target 5
  ]
  edge [
    source 4
    target 6
  ]
]
