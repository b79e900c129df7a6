name: dask
address: null # of the scheduler, such as tcp://scheduler:8786
timeout: 30 # seconds to wait for the scheduler, and then for a first worker
