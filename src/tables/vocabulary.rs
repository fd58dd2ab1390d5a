//! Every word that a heading, a name or a note is recognised by.

/// What a word or a phrase tells. One phrase may tell several things.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Word {
    Name,
    Band,
    Channel,
    Frequency,
    Bandwidth,
    Radio,
    Antenna,
    Chain,
    Gain,
    Directional,
    ArrayGain,
    Loss,
    Duty,
    Distance,
    Test,
    Power,
    Conducted,
    Eirp,
    Erp,
    Field,
    Sar,
    OneGram,
    TenGrams,
    Reported,
    Measured,
    /// An instrument's own figure, before any correction.
    Reading,
    Target,
    TuneUp,
    Maximum,
    Minimum,
    Including,
    Tolerance,
    Peak,
    Average,
    Burst,
    TimeAveraged,
    Total,
    PerChain,
    ChainCount,
    Mimo,
    Siso,
    Correlated,
    Uncorrelated,
    Cdd,
    /// A technology that transmits on one antenna at a time.
    OneChain,
    Main,
    Auxiliary,
    Slot,
    Low,
    Middle,
    High,
    Uplink,
    Downlink,
    Limit,
    /// A limit is a rule's, and not the maker's.
    Regulatory,
    Result,
    Remark,
    /// Something that cannot bear on exposure.
    Aside,
    /// A serial number, where no other word says of what.
    Number,
    Yes,
    Filler,
    // The rest are words of reports.
    /// The words within the phrase do not count.
    Idiom,
    Density,
    Ratio,
    Sum,
    Margin,
    Value,
    Calculated,
    Estimated,
    Existing,
    /// The symbol of a limit, or a word that only a limit has.
    LimitSign,
    /// A limit on power is that of an exemption, and not that of the radio service.
    Exemption,
    /// A distance is worked out, and not given.
    Solved,
    /// A gain or a power is the greatest that passes.
    Allowed,
    /// A bound leaves room for other radios.
    Shared,
    Compared,
    Numeric,
    Rounded,
    Unrounded,
    /// A length that is no separation.
    Size,
    Uncertainty,
    Occupational,
    Public,
    Extremity,
    /// The device is held, or worn on a limb.
    OnALimb,
    Mobile,
    Portable,
    Reflection,
    /// A region of an aperture antenna.
    Region,
    /// A column holds a calculation with its numbers.
    Working,
    Averaging,
    Under,
    Above,
    /// It may stand between two figures, and says nothing.
    Link,
    Passes,
    Fails,
    Required,
    /// What follows is a rule, and no finding.
    Condition,
    No,
    Conclusion,
    Exposure,
    /// A part of a radio test report that is not about exposure.
    OtherTest,
    /// The apparatus of a SAR measurement.
    SarSystem,
    /// The limit of a radio service.
    Service,
    SarExclusion,
    SarThreshold,
    ErpThreshold,
    Product,
    Model,
    FccId,
}

use Word::*;

/// Phrases are parted by commas. Case, spaces, hyphens and points within one do not matter.
#[rustfmt::skip]
pub const VOCABULARY: &[(Word, &str)] = &[
    (Name, "mode, modes, name, protocol, modulation, mod, technology, tech, rat, function, description, rate, \
        data rate, standard, source, configuration, config, type, system, service, phy, packet, mcs, waveform, \
        transmitter, application, parameter, scheme, modus, betriebsart, modo, modulación, \
        模式, 制式, 调制, 調變, 速率, 名称, 名稱, 类型, 類型, モード, 変調, 방식, 모드, 변조"),
    (Band, "band, bands, banda, bande, 频段, 頻段, 频带, 頻帶, バンド, 帯域, 대역, 밴드"),
    (Channel, "channel, channels, ch, chan, carrier, chnl, arfcn, earfcn, uarfcn, nrarfcn, kanal, canal, \
        信道, 通道, 频道, 頻道, チャネル, チャンネル, 채널"),
    (Frequency, "frequency, frequencies, freq, fre, f, fc, frequenz, frequenzbereich, frecuencia, fréquence, \
        frequenza, 频率, 頻率, 频点, 周波数, 주파수"),
    (Bandwidth, "bandwidth, bw, cbw, obw, width, scs, spacing, bandbreite, ancho de banda, 带宽, 頻寬, 帯域幅, 대역폭"),
    (Radio, "radio"),
    (Antenna, "antenna, antennas, ant, aerial, antenne, antena, 天线, 天線, アンテナ, 空中線, 안테나"),
    (Chain, "chain, chains, port, path, core, tx, kette, 链路, 端口"),
    (Gain, "gain, gains, g, antennagain, gant, dg, gewinn, antennengewinn, ganancia, guadagno, 增益, 利得, 이득"),
    (Directional, "directional, dg, composite, array, combined, total, 方向性, 定向"),
    (ArrayGain, "beamforming gain, bf gain, txbf gain, array gain, mimo gain, cdd gain, 波束赋形增益"),
    (Loss, "loss, losses, attenuation, attenuator, kabeldämpfung, kabelverlust, dämpfung, pérdida, pérdidas, perte, \
        损耗, 損耗, 线损, 線損, 損失, 손실"),
    (Duty, "duty, duty cycle, duty factor, duty ratio, dc factor, dccf, division factor, crest factor, \
        averaging factor, average factor, time average factor, frame factor, tastverhältnis, tastgrad, \
        ciclo de trabajo, rapport cyclique, 占空比, 佔空比, 工作週期, デューティ, デューティ比, 듀티"),
    (Distance, "distance, dist, separation, d, r, gap, abstand, distancia, distanza, 距离, 距離, 间距, 거리"),
    (Test, "test, tested, testing, measurement, measuring, meas, messabstand, 测试, 測試, 試験, 시험"),
    (Power, "power, powers, pwr, pout, p, pmax, pavg, ptx, output, level, leistung, sendeleistung, ausgangsleistung, \
        potencia, puissance, potenza, 功率, 电平, 電力, 出力, 출력, 전력"),
    (Conducted, "conducted, cond, leitungsgebunden, conducida, conduite, 传导, 傳導, 전도"),
    (Eirp, "eirp, radiated, pire, isotropic, isotropically, 等效全向辐射功率, 辐射, 輻射"),
    (Erp, "erp, effective radiated, 有效辐射功率"),
    (Field, "field, strength, emission, feldstärke, 场强, 場強, 電界強度, 전계강도"),
    (Sar, "sar, 比吸收率"),
    (OneGram, "1 g, 1 gram"),
    (TenGrams, "10 g, 10 gram"),
    (Reported, "reported, scaled, adjusted, report, 报告"),
    (Measured, "measured, meas, measurement, reading, actual, test result, gemessen, gemessene, messwert, medida, \
        mesurée, 实测, 實測, 测量, 測量, 量測, 测试结果, 測定, 実測, 측정"),
    (Reading, "reading, raw, 读值, 读数, 讀值"),
    (Target, "target, nominal, nom, rated, typical, typ, nennleistung, sollwert, objetivo, \
        目标, 目標, 标称, 標稱, 额定, 額定, 定格, 公称, 목표, 정격"),
    (TuneUp, "tune up, tune, tuned, turn up, declared maximum, maximum declared, max declared, 调谐, 調諧, 调校, 튠업"),
    (Maximum, "max, maximum, pmax, highest, upper, maximal, maximale, máxima, máx, 最大, 最高, 上限, 최대"),
    (Minimum, "min, minimum, lower limit, minimal, mínima, 最小, 下限, 최소"),
    (Including, "including, incl, inc, include, includes, included, inclusive, with, w, plus, inkl, con, 含, 包含, 포함"),
    (Tolerance, "tolerance, tolerances, tol, variation, deviation, accuracy, toleranz, tolerancia, tolérance, \
        容差, 公差, 误差, 誤差, 偏差, 容许, 許容, 공차, 오차, 허용"),
    (Peak, "peak, pk, pep, spitze, spitzenleistung, pico, crête, 峰值, 尖頭, ピーク, 첨두"),
    (Average, "average, averaged, avg, av, ave, aver, pavg, mean, rms, mittlere, mittelwert, media, promedio, moyenne, \
        平均, 均值, 평균"),
    (Burst, "burst, slotted, 突发, バースト"),
    (TimeAveraged, "time average, time averaged, time averaging, time avg, time av, time based, frame, frame average, \
        frame averaged, frame avg, source based, sourced based, sbta, duty cycle corrected, duty corrected, \
        with duty, with duty cycle, including duty, including duty cycle, includes duty cycle, include duty cycle, \
        incl duty, incl duty cycle, includes the duty cycle, include the duty cycle, after duty, after duty cycle, \
        duty cycle applied, duty cycle included, zeitlich gemittelt, 时间平均, 時間平均, 帧平均, 시간평균"),
    (Total, "total, sum, summed, combined, aggregate, all chains, gesamt, summe, suma, 总, 總, 合计, 合計, 합계"),
    (PerChain, "per chain, per antenna, per port, per path, per tx, each chain, each antenna, each port, single chain, \
        je kette, pro antenne, 每链, 每路, 每天线, 单链路"),
    (ChainCount, "ntx, nant, number of chains, number of antennas, number of tx, number of transmit chains, \
        no of chains, no of antennas, no of tx, chains, tx chains, 天线数, 天线数量"),
    (Mimo, "mimo, cdd, stbc, sdm, beamforming, txbf, bf, simultaneously"),
    (Siso, "siso, diversity, switched, alternative, alternatives, option, one at a time, not simultaneously, \
        not transmit simultaneously, cannot transmit simultaneously, no mimo, non mimo, not support mimo, 分集"),
    (Correlated, "correlated, beamforming, txbf, bf"),
    (Uncorrelated, "uncorrelated"),
    (Cdd, "cdd"),
    (OneChain, "802.11b, 11b, bluetooth, ble, bt, edr, gfsk, zigbee, thread, lora, gsm, gprs, egprs, wcdma, umts, lte, nfc"),
    (Main, "main, primary, 主"),
    (Auxiliary, "aux, auxiliary, secondary, 副, 辅"),
    (Slot, "slot, slots, timeslot, timeslots, txslot, txslots, ts, gsm, gprs, egprs, 时隙"),
    (Low, "low, lower, lowest, lch, l, start, from, bottom, von, untere, 低, 起始, 하한"),
    (Middle, "mid, middle, mch, m, mitte, 中"),
    (High, "high, higher, highest, upper, hch, h, stop, end, top, bis, obere, 高, 终止, 상한"),
    (Uplink, "uplink, ul, 上行"),
    (Downlink, "downlink, dl, rx, receive, receiver, receiving, 下行, 接收, 受信, 수신"),
    (Limit, "limit, limits, threshold, thresholds, pth, requirement, grenzwert, límite, limite, \
        限值, 限制, 限度, 门限, 門檻, 規格値, 기준, 제한"),
    (Regulatory, "fcc, ic, ised, rss, etsi, ce, en, cfr, part, regulatory, legal, threshold, thresholds, pth, \
        exemption, exclusion, requirement, mpe"),
    (Result, "result, results, ratio, density, power density, pd, verdict, margin, mpe, calculation, calculated, \
        estimated, exclusion, exempt, exemption, status, pass, judgement, judgment, conclusion, safe, compliance, \
        ergebnis, bewertung, leistungsdichte, resultado, densidad de potencia, \
        结果, 結果, 结论, 結論, 判定, 比值, 功率密度, 電力密度, 결과, 판정, 전력밀도"),
    (Remark, "remark, remarks, note, notes, comment, comments, nb, bemerkung, hinweis, anmerkung, nota, notas, \
        observaciones, 备注, 備註, 注, 註, 说明, 說明, 備考, 비고"),
    (Aside, "rb, ru, offset, allocation, tones, designator, plot, page, figure, sample, serial, sn, id, code, date, time, \
        temperature, temp, humidity, pressure, voltage, volt, v, vdc, vac, current, ma, supply, consumption, battery, \
        sensitivity, rssi, spurious, noise, psd, spectral, uncertainty, mpr, backoff, back off, reduction, drift, \
        setting, settings, set, power class, class, pcl, index, subtest, sub test, nss, sf, spreading, mbps, kbps, bps, \
        engineer, operator, tested by, checked by, approved by, project, job, version, rev, revision, firmware, \
        position, orientation, polarization, pol, azimuth, angle, length, height, size, diameter, dimension, \
        efficiency, vswr, impedance, evm, ppm, papr, par, scaling, clause, reference, ref, manufacturer, vendor, connector, \
        temperatur, spannung, datum, fecha, 图号, 圖號, 标识, 温度, 溫度, 湿度, 濕度, 电压, 電壓, 日期, 设置, 設定, 样品, 온도, 전압"),
    (Number, "no, nr, num, number, item, lfd, 序号, 序號, 编号, 編號, 项目, 番号, 번호"),
    (Yes, "yes, y, true, ja, 是"),
    (Filler, "the, of, rf, eut, dut, declared, value, values, transmit, transmitting, transmission, operating, \
        operation, in, at, to, and, or, for, is, are, a, all, unit, units, range, edge, center, centre, \
        prediction, worst, case, evaluation, evaluated, exposure, use, user, terminal, input, data, access, model, cable, \
        feeder, line, insertion, path loss, production, manufacturing, cycle, factor, e, de, del, la, 范围, 範圍, 输出, 輸出, \
        发射, 發射, 工作, 值, 单位, 單位, 送信, 송신"),
    (Loss, "path loss"),
];

/// What a report's words tell besides. Each counts even within a longer phrase, unless that is an idiom.
#[rustfmt::skip]
pub const OF_REPORTS: &[(Word, &str)] = &[
    (Idiom, "tolerance limit, tune up limit, upper limit, of limit, of the limit, distance to limit, not exceed, \
        not more, no more, does not pass, do not pass, does not comply, not compliant, non compliant, does not meet, \
        not exempt, not excluded, does not show compliance, not required, no required, not needed, not necessary, \
        evaluation required, test is required, testing is required, evaluation is required, sar is required, \
        sar required, spectral density, hand held, no sar, max of, maximum of"),
    (Density, "density, densities, pd, s, mpe, leistungsdichte, 功率密度, 電力密度, 전력밀도"),
    (Ratio, "ratio, ratios, fraction, share, quotient, proportion, contribution, of limit, of the limit, of mpe, \
        percent, percentage, 比值"),
    (Sum, "sum, sums, summation, σ, ter, simultaneous, simultaneously, together, co located, co location, collocated, \
        collocation, cumulative"),
    (Margin, "margin"),
    (Value, "value, values, result, results, answer, level"),
    (Calculated, "calc, cal, calculate, calculated, calculation, calculating, computed, predicted"),
    (Estimated, "estimate, estimated, estimation"),
    (Existing, "existing"),
    (LimitSign, "limit, limits, limitation, threshold, thresholds, requirement, requriment, criteria, criterion, \
        reference level, reference levels, exemption level, exclusion level, restriction, th, pth, erpth, smax, slim, elim, \
        sref, eref, href, grenzwert, límite, limite, 限值, 限制, 限度, 门限, 門檻, 規格値, 기준"),
    (Maximum, "tolerance limit, tune up limit, upper limit"),
    (Exemption, "threshold, thresholds, exempt, exemption, exclusion, sar, pth, erpth, pmax, low power, mpe"),
    (Solved, "safe, safety, boundary, least distance, compliance distance, compliant distance, mpe distance, \
        calculated distance, calculated minimum, solving, yields, reached, distance to limit, rmin, dmin, keep out"),
    (Allowed, "greatest, allow, allowed, allowable, permitted, permissible gain, permissible antenna"),
    (Shared, "other radios"),
    (Compared, "compared, whichever is greater, whichever is higher, greater of, higher of, larger of, \
        max of, maximum of"),
    (Numeric, "numeric, numerical, linear, lin, ratio, ration, num"),
    (Rounded, "rounded, rounding"),
    (Unrounded, "unrounded"),
    (Size, "diameter, length, wavelength, lambda, λ, height, size, dimension, dimensions, spacing, recommended"),
    (Uncertainty, "uncertainty"),
    (Occupational, "occupational, worker, workers, controlled"),
    (Public, "population, public, uncontrolled"),
    (Extremity, "extremity, extremities, limb, limbs, 10 g, 10 gram"),
    (OnALimb, "wrist, watch, smartwatch, bracelet, wristband, ankle, hand held, in the hand, hand, hands, limb worn, \
        on a limb, remote control, controller, mouse, keyboard, extremity only, extremity use"),
    (Mobile, "type mobile, category mobile, is a mobile, as mobile device, as a mobile"),
    (Portable, "portable"),
    (Reflection, "reflection, reflections"),
    (Region, "near field, transition, surface, reflector, feed, off axis, aperture, cylindrical"),
    (Working, "numbers put in, substitution, substituted, with values, term"),
    (Averaging, "averaging time, average time, reference period, averaging period"),
    (Under, "less, lower, below, under, smaller, within, not exceed, not more, no more, at most, up to"),
    (Above, "above, exceed, exceeds, exceeding, greater than, more than, higher than, over, beyond"),
    (Link, "which, is, are, well, far, much, than, the, it, and, ie, or, equal, equals, to, of, a"),
    (Passes, "pass, passed, passes, complies, compiles, comply, complied, compliant, compliance, exempt, exempted, \
        excluded, ok, meets, meet, satisfies, fulfils, fulfills, conform, conforms, not required, no required, \
        not need, no need, not needed, not necessary, no sar, unnecessary, 合格, 通过"),
    (Fails, "fail, failed, fails, exceeds, does not pass, do not pass, does not comply, not compliant, non compliant, \
        not exempt, not excluded, does not show compliance, evaluation required, evaluation is required, \
        test is required, testing is required, sar is required, sar required, 不合格"),
    (Required, "required, require, needed, necessary, evaluation required, sar required"),
    (Condition, "if, when, where, unless, otherwise, whether, shall, must, should"),
    (No, "no, n"),
    (Conclusion, "conclusion, conclusions, summary, therefore, so, hence, thus, worst, highest, max, maximum"),
    (Exposure, "exposure, mpe, sar, emf, power density, 62311, 62479, 50663, 50665, 50385, rss 102, 447498, 1.1310, \
        2.1091, 2.1093, 1.1307"),
    (OtherTest, "uncertainty, spurious, emission, emissions, bandwidth, band edge, band edges, spectral density, \
        equipment list, test equipment, instruments, dwell, hopping, frequency stability, restricted band, \
        restricted bands, blocking, adaptivity, test setup, test facility"),
    (SarSystem, "dasy, phantom, zoom scan, area scan, simulating liquid, tissue simulating, tissue simulant, power drift, \
        measured sar, reported sar, sar test report"),
    (Service, "service, part, erp limit, eirp limit"),
    (SarExclusion, "d01, 4.3.1, exclusion, v06, v05"),
    (SarThreshold, "sar based, i b, option b, pth, 3060, 2040"),
    (ErpThreshold, "mpe based, i c, option c, 19.2, 0.0128, threshold erp, erp threshold, erpth"),
    (Product, "product, product name, product description, equipment, eut, eut name, eut description"),
    (Model, "model, model no, model name, model number"),
    (FccId, "fcc id"),
];
