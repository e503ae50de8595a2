(module summer "../autumn.ss")
