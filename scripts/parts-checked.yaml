# What each built-in part was checked against, for the table in docs/reference/parts.md. That page explains the words.
chip model:
  [
    MPU6050,
    LIS3DH,
    ADXL345,
    ICM42688P,
    BMP280,
    BMP390,
    DPS310,
    MCP9808,
    MMC5983MA,
    VEML7700,
    INA226,
    ADS1115,
    SHT31,
    SHT4X,
    AHT20,
    SCD41,
    SGP40,
    BH1750,
    MS5611,
    MAX31855,
    MLX90614,
    BME680,
    ISM330DHCX,
    BME280,
  ]
maker's code:
  [
    ISM330DHCX,
    LSM6DSOX,
    IIS2DLPC,
    IIS2MDC,
    LPS22HB,
    HTS221,
    BME280,
    BMP280,
    BMP390,
    DPS310,
    LIS3DH,
    SHT31,
    SHT4X,
    SCD41,
    SGP40,
    MLX90614,
    BME680,
  ]
maker's code for the BMA423: [BMA422]
another driver: [MPU6050, ADXL345, ICM42688P, MCP9808, MMC5983MA, VEML7700, INA226, ADS1115, MS5611]
formulas: [LSM303DLHC_MAG, TMP105, AHT20, BH1750, MAX31855]
QEMU: [LSM303DLHC_MAG, TMP105]
register facts only:
  [
    ASM330LHHX,
    IIS2DULPX,
    IIS2ICLX,
    ISM330BX,
    ISM6HG256X,
    LIS2DUX12,
    LIS2DUXS12,
    LSM6DSO32X,
    LSM6DSRX,
    LSM6DSV16BX,
    LSM6DSV16X,
    LSM6DSV320X,
    LSM6DSV32X,
    LSM6DSV80X,
    ST1VAFE3BX,
    ST1VAFE6AX,
  ]
nothing, as it has no driver: [IMP34DT05]
