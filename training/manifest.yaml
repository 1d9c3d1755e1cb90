# The data sets behind the built-in detector. Every key is explained in docs/training.md.
version: 1
train:
  - &vietnam
    name: vietnam-cctv
    git: {repository: Caxtiq/pmmnm-model, commit: b3a9ab3f99504dd19ccd775472f9412c93ce6540, folder: dataset}
    credit: Roboflow Universe, luong-duc/vehicle_detection_project-8jikm, CC BY 4.0
    # bicycle, bus, car, container_truck, fire_engine, motorcycle, truck, van
    classes: [UM, HV, LV, HV, HV, MC, HV, LV]
    pictures: (?!image-(7[4-9]\d|[89]\d\d|1[01]\d\d|12[0-2]\d)-)
    shape: 1.78
    share: 36
    missing_labels: some
  - <<: *vietnam
    name: vietnam-footbridge
    pictures: image-(7[4-9]\d|[89]\d\d|1[01]\d\d|12[0-2]\d)-
    shape: 0.9
    share: 18
  - name: yogyakarta
    git: {repository: Ifdhal17/vehicle-counter-capstone-project, commit: 8b7d5a23841dbeff14b5c4365f2a0de48b9aecd5, folder: dataset}
    credit: Roboflow Universe, skripsi-1qzlz/vehicle-detection-bvxpr, CC BY 4.0
    # bus (with minibuses), car, motorbike, truck (with pickups)
    classes: [LV|HV, LV, MC, LV|HV]
    shape: 1.78
    share: 14
    headless: true
    missing_labels: some
  - name: can-tho
    git: {repository: hung2725/DACK_CV, commit: aa58b7a8da842bf392cb9ba31401fbf4a56b1c54, folder: data/vehicle_data}
    credit: Roboflow Universe, vehicle/vehicle-vietnam-cantho-2gxc8, CC BY 4.0
    # bus (mostly minibuses), car, motorbike, truck (with pickups)
    classes: [LV|HV, LV, MC, LV|HV]
    shape: 1.78
    share: 7
    missing_labels: many
  - name: nepal
    git: {repository: Anuptechh/BCA-8th-sem-project, commit: 1f7347afb76325bca8e680416f6992fbd1f876e2, folder: vehicle_dataset}
    credit: Roboflow Universe, ai-protocol/nepali-vehicle-annotation-4u9yj, CC BY 4.0
    # SUV, ambulance, auto_rickshaw, bike, bus, car, e-rickshaw, micro_bus, mini_truck, police_vehicle,
    # school_bus, scooter, taxi, tempo, tractor, transport_vehicle, truck, van
    classes: [LV, LV, MC|LV, MC, HV, LV, MC|LV, LV, HV, LV|HV, HV, MC, LV, MC|LV, LV|HV, LV, HV, LV]
    longest_side: 320
    share: 14
    headless: true
    missing_labels: many
  - name: rendered
    folder: work/rendered
    credit: made by `python -m samples.generator stills training/work/rendered --count 500 --seed 100`
    classes: [MC, LV, HV, UM, ignore]
    share: 13
validate:
  - name: delhi
    git: {repository: priyen3101/Real-Time-Car-Detection-and-Speed-Tracking-System, commit: ace0e8f51c3b1762abb6a99c622505e21c5f9c1f, folder: Traffic Dataset}
    pictures: Video
    # Car, Number Plate, Blur Number Plate, Two Wheeler, Auto, Bus, Truck
    classes: [LV, none, none, MC, MC|LV, HV, LV|HV]
  - name: vietnam-highway
    git: {repository: minhtrietcancode/vietnamese-vehicle-detection, commit: 923712b0bcc3e09882866b8fb6a41c7b07ab13bb, folder: new_train_test_data}
    # motorbike, car, coach, truck
    classes: [MC, LV, LV|HV, HV]
    longest_side: 1280
  - name: bangladesh
    git: {repository: Dissonance1/Vehicle-Detection-System, commit: 4420d780e5bd28ffd7f04d3f8f806b12bd483063, folder: trafic_data}
    # ambulance, army vehicle, auto rickshaw, bicycle, bus, car, garbagevan, human hauler, minibus, minivan, motorbike,
    # pickup, policecar, rickshaw, scooter, suv, taxi, three wheelers, truck, van, wheelbarrow
    classes: [LV, LV|HV, MC|LV|UM, UM, HV, LV, ignore, LV, LV|HV, LV, MC, LV, LV, UM, MC, LV, LV, MC|LV, HV, ignore, UM]
